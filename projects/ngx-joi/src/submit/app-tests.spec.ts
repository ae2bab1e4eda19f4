import { itSubmitsOverHttp } from '../testing/submit-over-http';

describe("joiSubmit in an app's unit test", () => itSubmitsOverHttp([]));
