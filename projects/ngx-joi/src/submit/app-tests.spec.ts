import { itSubmitsOverHttp } from '../testing/submit-over-http';

describe("in an app's test", () => itSubmitsOverHttp([]));
