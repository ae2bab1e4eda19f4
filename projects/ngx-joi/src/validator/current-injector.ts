import { inject, Injector } from '@angular/core';

export function currentInjector(): Injector | undefined {
  try {
    return inject(Injector);
  } catch {
    // Angular has no way to ask whether there is an injection context.
    return undefined;
  }
}
