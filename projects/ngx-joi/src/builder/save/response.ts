import { concatMap, isObservable, of } from 'rxjs';
import { hasKeys } from '../../common/data';

/** The value of `HttpEventType.Response`. Importing it would make `@angular/common` a peer. */
const HTTP_RESPONSE = 4;

/**
 * Takes what a save's action has returned, and gives a promise or an observable of the reply's body.
 * A fetch `Response` that is not ok becomes a failure, as it would be with `HttpClient`.
 */
export function replyOf(returned: unknown): unknown {
  if (!isObservable(returned)) return Promise.resolve(returned).then(bodyOf);
  return returned.pipe(
    concatMap((result) => (isFetchResponse(result) ? readJson(result) : of(bodyOf(result)))),
  );
}

function bodyOf(result: unknown): unknown {
  if (isFetchResponse(result)) return readJson(result);
  // From `HttpClient` with `observe: 'response'`.
  const isHttpResponse =
    hasKeys(result) && result['type'] === HTTP_RESPONSE && typeof result['clone'] === 'function';
  return isHttpResponse ? result['body'] : result;
}

/** Recognised by its shape, because Jest's jsdom has no `Response` class. */
function isFetchResponse(result: unknown): result is Response {
  return (
    hasKeys(result) && typeof result['json'] === 'function' && typeof result['ok'] === 'boolean'
  );
}

async function readJson(response: Response): Promise<unknown> {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- the app catches it to read its status
  if (!response.ok) throw response;
  // A 204 has no body, and "OK" is not JSON. The save has succeeded all the same.
  return response.json().catch(() => undefined);
}
