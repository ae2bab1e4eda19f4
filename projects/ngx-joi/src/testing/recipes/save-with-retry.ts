// Generated from docs/edit-forms.md. Do not edit: run `npm run update:docs`.
// save-with-retry.ts
import { HttpErrorResponse, type HttpClient } from '@angular/common/http';
import type { JoiGroup, JoiSaveRequest, JoiSubmitOptions } from 'ngx-joi';
import { firstValueFrom } from 'rxjs';

/** The schema has to allow the key `version`, for example with `unknown()`. */
export async function saveWithRetry(
  form: JoiGroup,
  http: HttpClient,
  url: string,
  options?: JoiSubmitOptions,
) {
  const send = ({ changes, input }: JoiSaveRequest<unknown>) => {
    const { version } = input as { version: number };
    return http.patch(url, changes, { headers: { 'If-Match': `"${version}"` } });
  };

  try {
    return await form.save(send, options);
  } catch (failure) {
    if (!(failure instanceof HttpErrorResponse) || failure.status !== 409) throw failure;
    form.load(await firstValueFrom(http.get(url)), { keepEdits: true });
    return form.save(send, options);
  }
}
