import { provideZoneChangeDetection } from '@angular/core';
import { itSubmitsOverHttp } from '../testing/submit-over-http';

describe("in an app's test under zone.js", () => itSubmitsOverHttp([provideZoneChangeDetection()]));
