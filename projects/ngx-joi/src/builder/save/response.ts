import { concatMap, isObservable, of } from 'rxjs';
import { hasKeys } from '../../common/data';

/**
 * The value of `HttpEventType.Response`. It is not imported, because that would make
 * `@angular/common` a peer dependency.
 */
const HTTP_RESPONSE = 4;

/**
 * Takes what the app's `save` callback has returned, and returns a promise or an observable of the
 * response body. A fetch `Response` that is not ok becomes a failure, as it would with
 * `HttpClient`.
 */
export function replyOf(returned: unknown): unknown {
  if (!isObservable(returned)) return Promise.resolve(returned).then(bodyOf);
  return returned.pipe(
    concatMap((result) => (isFetchResponse(result) ? readJson(result) : of(bodyOf(result)))),
  );
}

function bodyOf(result: unknown): unknown {
  if (isFetchResponse(result)) return readJson(result);
  // `HttpClient` emits an `HttpResponse` if it is called with `observe: 'response'`.
  const isHttpResponse =
    hasKeys(result) && result['type'] === HTTP_RESPONSE && typeof result['clone'] === 'function';
  return isHttpResponse ? result['body'] : result;
}

/** Checks for a fetch `Response` without `instanceof`, because Jest's jsdom lacks that class. */
function isFetchResponse(result: unknown): result is Response {
  return (
    hasKeys(result) && typeof result['json'] === 'function' && typeof result['ok'] === 'boolean'
  );
}

async function readJson(response: Response): Promise<unknown> {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- the app catches it to read its status
  if (!response.ok) throw response;
  // Ignore a body that is not JSON, such as an empty 204 or "OK". The save has still succeeded.
  return response.json().catch(() => undefined);
}
