import { describeSdk } from './clients/sdk.suite.ts';
import { Service } from './clients/service.ts';

// The suites are in files of their own, and are run from here to share one deployment.
const service = new Service();
beforeAll(() => service.start());
afterAll(() => service.stop());

describe('the SDK', () => describeSdk(service));
