import { inject, Injector } from '@angular/core';

export function currentInjector(): Injector | undefined {
  try {
    return inject(Injector);
  } catch {
    // `inject` throws outside an injection context, and Angular has no way to check for one
    // beforehand.
    return undefined;
  }
}
