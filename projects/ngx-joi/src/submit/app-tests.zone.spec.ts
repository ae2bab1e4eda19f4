import { provideZoneChangeDetection } from '@angular/core';
import { itSubmitsOverHttp } from '../testing/submit-over-http';

describe("joiSubmit in an app's unit test under zone.js", () =>
  itSubmitsOverHttp([provideZoneChangeDetection()]));
