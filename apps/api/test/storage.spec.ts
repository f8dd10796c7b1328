import { describeErasure } from './storage/erasure.suite.ts';
import { describeJourney } from './storage/journey.suite.ts';
import { describeQuota } from './storage/quota.suite.ts';
import { Service } from './storage/service.ts';
import { describeSlowClients } from './storage/slow-clients.suite.ts';

// `npm run check:s3` runs this against other S3 servers too.
const service = new Service();
beforeAll(() => service.start());
afterAll(() => service.stop());

describe('the whole journey', () => describeJourney(service));
describe('the storage quota', () => describeQuota(service));
describe('deleting a file', () => describeErasure(service));
describe('slow clients', () => describeSlowClients(service));
