import { describeAudioSeparator } from './clients/audio-separator.suite.ts';
import { describeGuide } from './clients/guide.suite.ts';
import { describeSdk } from './clients/sdk.suite.ts';
import { Service } from './clients/service.ts';
import { describeStemSplit } from './clients/stemsplit.suite.ts';

// The suites are in files of their own, and are run from here to share one deployment.
const service = new Service();
beforeAll(() => service.start());
afterAll(() => service.stop());

describe('the SDK', () => describeSdk(service));
describe('the guide', () => describeGuide(service));
describe("python-audio-separator's API", () => describeAudioSeparator(service));
describe("StemSplit's API", () => describeStemSplit(service));
