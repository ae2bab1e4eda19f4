import { nextTask } from './forms';

/**
 * A fake server for `save` or `joiSubmit`. Each request stays open until the test calls `reply` or
 * `fail`, which answer the oldest one.
 */
export function manualServer() {
  const requests: any[] = [];
  const open: any[] = [];
  const send = (request) =>
    new Promise((resolve, reject) => {
      requests.push(request);
      open.push({ request, resolve, reject });
    });
  return {
    send,
    requests,
    open,
    changes: () => requests.map(({ changes }) => changes),
    reply: (body?) => (open.shift().resolve(body), nextTask()),
    fail: (reason) => (open.shift().reject(reason), nextTask()),
  };
}

const isObject = (value) => value?.constructor === Object;

/** Applies a JSON Merge Patch as RFC 7396 describes it. */
export function applyMergePatch(target, patch) {
  if (!isObject(patch)) return patch;
  const result = isObject(target) ? { ...target } : {};
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete result[key];
    else result[key] = applyMergePatch(result[key], value);
  }
  return result;
}
