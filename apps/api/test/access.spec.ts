import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { refusal } from '#testing/api-user';
import { writeSong } from '#testing/audio-fixtures';
import { startShop } from './billing-support.ts';

const committedDocument = JSON.parse(readFileSync(new URL('../../../docs/openapi.json', import.meta.url), 'utf8'));

// Every route must be listed here, or under /v1/admin. `of` names the owner's resource whose id the route takes.
const PUBLIC = 'public';
const OWN_ACCOUNT = {};
const RULES = {
  getHealth: PUBLIC,
  getReadiness: PUBLIC,
  getPricing: PUBLIC,
  getLinks: PUBLIC,
  listModels: PUBLIC,
  listCreditPacks: PUBLIC,
  receiveStripeEvent: PUBLIC,
  startSignIn: PUBLIC,
  login: PUBLIC,
  refreshSession: PUBLIC,
  logout: PUBLIC,

  getProfile: OWN_ACCOUNT,
  deleteAccount: OWN_ACCOUNT,
  downloadAccountData: OWN_ACCOUNT,
  endAllSessions: OWN_ACCOUNT,
  getCredits: OWN_ACCOUNT,
  getUsage: OWN_ACCOUNT,
  listLedgerEntries: OWN_ACCOUNT,
  listLibrary: OWN_ACCOUNT,
  listJobs: OWN_ACCOUNT,
  previewDescription: OWN_ACCOUNT,
  listSamplePacks: OWN_ACCOUNT,
  listExports: OWN_ACCOUNT,
  listPurchases: OWN_ACCOUNT,
  listApiKeys: OWN_ACCOUNT,
  createApiKey: OWN_ACCOUNT,
  createCheckoutSession: OWN_ACCOUNT,
  initializeUpload: OWN_ACCOUNT,
  separate: OWN_ACCOUNT,
  createWebhook: OWN_ACCOUNT,
  listWebhooks: OWN_ACCOUNT,
  listWebhookDeliveries: OWN_ACCOUNT,
  getWebhookAccountSecret: OWN_ACCOUNT,
  rotateWebhookAccountSecret: OWN_ACCOUNT,

  resumeUpload: { of: 'upload' },
  signUploadParts: { of: 'upload' },
  completeUpload: { of: 'upload', body: () => ({ parts: [] }) },
  abortUpload: { of: 'upload' },
  getAsset: { of: 'asset' },
  deleteAsset: { of: 'asset' },
  createJob: { of: 'asset', body: (asset_id) => ({ asset_id }) },
  quoteJob: { of: 'asset', body: (asset_id) => ({ asset_id }) },
  getJob: { of: 'job' },
  streamJobEvents: { of: 'job' },
  cancelJob: { of: 'job' },
  retryJob: { of: 'job' },
  getPreview: { of: 'job' },
  getDownloads: { of: 'job' },
  createMix: { of: 'job', body: () => ({ gains: { vocals: 1 } }) },
  getMix: { of: 'mix' },
  createSamplePack: { of: 'asset', body: (asset_id) => ({ asset_id, separate: false }) },
  getSamplePack: { of: 'pack' },
  analyzeSamplePack: { of: 'pack' },
  cancelSamplePack: { of: 'pack' },
  deleteSamplePack: { of: 'pack' },
  getSamplePackKit: { of: 'pack' },
  explainSamplePackHit: { of: 'pack' },
  getSamplePackLog: { of: 'pack' },
  editSamplePack: { of: 'pack', body: () => ({ base_revision: 1, edits: [{ type: 'undo' }] }) },
  getSamplePackAudio: { of: 'pack' },
  exportSamplePack: { of: 'pack' },
  getSamplePackExport: { of: 'packExport' },
  previewExport: { of: 'asset', body: (asset_id) => ({ tracks: [{ asset_id }] }) },
  createExport: { of: 'job', body: (job_id) => ({ tracks: [{ job_id, stem: 'vocals' }] }) },
  getExport: { of: 'export' },
  cancelExport: { of: 'export' },
  deleteExport: { of: 'export' },
  getPurchase: { of: 'purchase' },
  getWebhook: { of: 'webhook' },
  deleteWebhook: { of: 'webhook' },
  rotateWebhookSecret: { of: 'webhook' },
  testWebhook: { of: 'webhook' },
  getWebhookDelivery: { of: 'delivery' },
  redeliverWebhook: { of: 'delivery' },
  updateApiKey: { of: 'apiKey', body: () => ({ spending_cap: 5 }) },
  revokeApiKey: { of: 'apiKey' },
};

const routes = Object.entries(committedDocument.paths)
  .flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]) => ({
      name: `${method.toUpperCase()} ${path}`,
      method: method.toUpperCase(),
      path,
      operation,
      rule: path.startsWith('/v1/admin/') ? 'admin' : RULES[operation.operationId],
    })),
  )
  // The owner's own calls really happen, so those that remove something go last, and the account's last of all.
  .sort((a, b) => lateness(a) - lateness(b));

function lateness({ method, path }) {
  return Number(method === 'DELETE') + Number(path === '/v1/me' && method === 'DELETE');
}

let shop, anonymous, owner, stranger, admin, owned;

beforeAll(async () => {
  shop = await startShop('separation,media');
  const { deployment } = shop;
  ({ anonymous } = deployment);
  [owner, stranger, admin] = [
    await deployment.createUser(),
    await deployment.createUser(),
    await deployment.createAdmin(),
  ];
  const asset = await owner.upload(await writeSong(deployment.path('song.wav'), { seconds: 1 }));
  const job = await owner.runJob(asset, { stems: 2 });
  const webhook = (await owner.post('/v1/webhooks', { url: `${anonymous.url}/v1/nothing` })).body.id;
  const { pack_id } = (await owner.post('/v1/sample-packs', { asset_id: asset.asset_id, separate: false })).body;
  const packExport = {
    id: randomUUID(),
    packId: pack_id,
    revision: 1,
    options: { quantize: null, selected_only: true },
    fingerprint: '',
  };
  await deployment.database.client.packExport.create({ data: packExport });
  owned = {
    export: (await owner.post('/v1/exports', { tracks: [{ asset_id: asset.asset_id }] })).body.export_id,
    pack: pack_id,
    packExport: packExport.id,
    webhook,
    delivery: (await owner.post(`/v1/webhooks/${webhook}/test`)).body.id,
    asset: asset.asset_id,
    job: job.job_id,
    upload: (await owner.post('/v1/uploads/initialize', { filename: 'a.wav', size_bytes: 9 })).body.upload_id,
    mix: (await owner.post(`/v1/jobs/${job.job_id}/mixes`, { gains: { vocals: 1 } })).body.mix_id,
    purchase: (await shop.buy('small', owner)).id,
    apiKey: (await owner.post('/v1/api-keys', { name: 'Spare' })).body.id,
  };
});
afterAll(() => shop?.stop());

function call(caller, { method, path, rule }, id = owned[rule?.of] ?? randomUUID()) {
  return caller.request(method, path.replace(/\{\w+\}/, id), rule?.body?.(id));
}

it('walks the document that the service really serves', async () => {
  expect((await anonymous.get('/openapi.json')).body).toEqual(committedDocument);
  const operationIds = routes.map(({ operation }) => operation.operationId);
  expect(Object.keys(RULES).filter((id) => !operationIds.includes(id))).toEqual([]);
});

it("shows a stranger none of the owner's ids in any list", async () => {
  for (const route of routes.filter(({ method, rule }) => method === 'GET' && rule === OWN_ACCOUNT)) {
    const text = JSON.stringify((await call(stranger, route)).body);
    expect([owner.id, ...Object.values(owned)].filter((id) => text.includes(id))).toEqual([]);
  }
  expect((await stranger.get(`/v1/jobs?asset_id=${owned.asset}`)).body.items).toEqual([]);
});

it.each(routes)('$name keeps its access rule', async (route) => {
  const { rule, operation, path } = route;
  expect(rule).toBeDefined();
  expect(operation['x-access']).toBe(typeof rule === 'string' ? rule : 'user');
  if (rule === PUBLIC) return expect(path).not.toContain('{');

  for (const token of [undefined, 'sk_test_unknown', 'not.a.token']) {
    expect(refusal(await call(anonymous.with({ token }), route))).toEqual([401, 'unauthorized']);
  }
  if (rule === 'admin') {
    expect(refusal(await call(owner, route))).toEqual([403, 'forbidden']);
    expect([200, 400, 404]).toContain((await call(admin, route)).status);
  } else if (rule === OWN_ACCOUNT) {
    expect(path).not.toContain('{');
  } else {
    // An id that exists must be indistinguishable from one that does not, for admins too.
    const { message } = (await call(stranger, route, randomUUID())).body.error;
    for (const caller of [stranger, admin]) {
      expect(await call(caller, route)).toMatchObject({ status: 404, body: { error: { code: 'not_found', message } } });
    }
    expect((await call(stranger, route, 'not-an-id')).status).toBe(404);
    expect([401, 403, 404]).not.toContain((await call(owner, route)).status);
  }
});

describe('a malformed request', () => {
  const JSON_TYPE = { 'content-type': 'application/json' };
  it.each([
    ['broken JSON', 'POST', '/v1/jobs', '{"asset_id":', JSON_TYPE, [400, 'invalid_request']],
    ['JSON of the wrong kind', 'POST', '/v1/jobs', '[1]', JSON_TYPE, [400, 'invalid_request']],
    ['no body', 'POST', '/v1/jobs', undefined, JSON_TYPE, [400, 'invalid_request']],
    ['a form', 'POST', '/v1/jobs', 'a=1', { 'content-type': 'text/plain' }, [415, 'unsupported_content_type']],
    ['a huge body', 'POST', '/v1/jobs', `"${'x'.repeat(1_100_000)}"`, JSON_TYPE, [413, 'request_too_large']],
    ['a broken path', 'GET', '/v1/jobs/%zz', undefined, {}, [400, 'invalid_request']],
    ['an unknown route', 'GET', '/v1/nothing', undefined, {}, [404, 'not_found']],
    ['a limit out of range', 'GET', '/v1/jobs?limit=0', undefined, {}, [400, 'invalid_request']],
  ])('with %s is answered in the usual shape', async (_name, method, path, body, headers, expected) => {
    const answer = await stranger.request(method, path, body, headers);
    expect(refusal(answer)).toEqual(expected);
    expect(answer.body.error.request_id).toMatch(/^[\w-]{36}$/);
  });
});
