import { randomBytes } from 'node:crypto';
import type { Answer, ApiUser } from '#testing/api-user';
import { clientForm } from '#testing/audio-separator-form';
import { authorize, signIn } from '#testing/sign-in';
import { type FullAccount, LONGEST_CONFIG, LONGEST_DETAILS, MOST_METADATA, wide } from './full-account.ts';
import { SHAPELESS } from './oversized-bodies.ts';

export interface World extends FullAccount {
  admin: ApiUser;
  anonymous: ApiUser;
  /** Has real audio, and room under every limit. */
  maker: ApiUser;
  song: Blob;
  songId: string;
  receiverUrl: string;
}

export interface Call {
  name?: string;
  /** By default the full account, or the admin on an admin's route. */
  by?: ApiUser;
  /** For the parameter in the path. */
  id?: string;
  query?: string;
  /** The first call's is also sent with each of its parts oversized. */
  body?: unknown;
  /** By default any success. Anything else fails the run, so that no case passes by being turned away. */
  status?: number | 'refusal';
}

/** What it does before it returns is not measured. */
export type Case = (world: World) => Call | Call[] | Promise<Call | Call[]>;

const plain: Case = () => ({});
const PAGE = { query: 'limit=100' };
const page: Case = () => PAGE;
const search: Case = () => [PAGE, { query: `limit=100&search=${'1'.repeat(200)}` }];
const reason = wide(500);
const withReason: Case = ({ user }) => ({ id: user.id, body: { reason } });
const ofUser: Case = ({ user }) => ({ id: user.id, ...PAGE });
const ofJob: Case = ({ jobId }) => ({ id: jobId });
const ofWebhook: Case = ({ webhookId }) => ({ id: webhookId });
const ofLargestPack: Case = ({ packs }) => ({ id: packs.largest.id });
const ofEachPack = ({ packs }: World): Call[] =>
  Object.entries(packs)
    .reverse()
    .map(([name, { id }]) => ({ name, id }));

async function field(answer: Promise<Answer>, name: string): Promise<string> {
  const { status, body } = (await answer) as { status: number; body: Partial<Record<string, string>> };
  const value = body[name];
  if (status >= 300 || value === undefined) throw new Error(`A case could not be set up: ${JSON.stringify(body)}`);
  return value;
}

const LARGEST_UPLOAD = { filename: wide(1024), size_bytes: 2 ** 31, content_type: wide(255) };
const upload = async ({ user }: World): Promise<Call> => ({
  id: await field(user.post('/v1/uploads/initialize', LARGEST_UPLOAD), 'upload_id'),
});

function form(fields: Record<string, string>, fileField: string, file: Blob): FormData {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.set(name, value);
  data.set(fileField, file, `${wide(1000)}.wav`);
  return data;
}
const FULLEST_FORM = Object.fromEntries(Array.from({ length: 63 }, (_, at) => [`field${at}`, '['.repeat(8192)]));

const order = ({ assetId, receiverUrl }: World): object => ({
  asset_id: assetId,
  config: LONGEST_CONFIG,
  webhook_url: receiverUrl,
});
const queuedJob = (world: World): Promise<string> => field(world.user.post('/v1/jobs', order(world)), 'job_id');

/** The first two grow when they are normalised, and the others have the most words, slips or clauses. */
const DESCRIPTIONS = [
  'ﷺ',
  `ﷺ${' a'.repeat(9)}`,
  '& ',
  '+a',
  'vocalz ',
  'no bass,',
  '🚫',
  'so i can. ',
  'voz y ',
  'para, ',
  '鼓和',
].map((piece) => piece.repeat(Math.floor(200 / piece.length)));

function exportOrders({ assetId }: World): Call[] {
  const track = { asset_id: assetId, details: LONGEST_DETAILS };
  const tracks = Array<object>(200).fill(track);
  const mask = Array<string>(9).fill('TADGI#'.repeat(3)).join('/');
  const continuing = (name: string, index: string, line: string): Call => {
    const text = `1${index === 'csv' ? ',' : '|'}${line.repeat(740_000 / Buffer.byteLength(line))}x`;
    return {
      name,
      body: { tracks: [track], options: { index }, existing_index: Buffer.from(text).toString('base64') },
    };
  };
  return [
    { body: { tracks: [track], options: { mask, replacement: '_', index: 'csv' }, existing_index: '' } },
    { name: 'longest names', body: { tracks, options: { mask } } },
    { name: 'input mask', body: { tracks, options: { input_mask: `${'IT1'.repeat(66)}x` } } },
    continuing('index of many lines', 'csv', 'a\n1,'),
    continuing('index of carriage returns', 'list', '\r'),
    continuing('index of accents', 'list', '\u0301\u0323'),
  ];
}

const session = async ({ anonymous }: World): Promise<Call> => ({
  body: { refresh_token: (await signIn(anonymous, 'visitor@example.com')).refreshToken },
});
const spareKey = async ({ maker }: World): Promise<Call> => ({
  by: maker,
  id: await field(maker.post('/v1/api-keys', {}), 'id'),
});
const stemSplitWebhook = ({ receiverUrl }: World): object => ({ url: receiverUrl, events: ['job.failed'] });
const separatorTask = ({ maker, song }: World): Promise<string> =>
  field(maker.post('/compat/audio-separator/separate', form(clientForm({}), 'file', song)), 'task_id');

/** From this case on work stays queued, so it can be cancelled and no worker looks for the full account's objects. */
export const FIRST_WITHOUT_WORKER = 'quoteJob';

/** By operation id, or by method and path where the OpenAPI document leaves a route out. They run in this order. */
export const CASES: Record<string, Case> = {
  getHealth: plain,
  getReadiness: plain,
  getPricing: plain,
  getLinks: plain,
  listModels: plain,
  listCreditPacks: plain,
  'GET /openapi.json': plain,
  'GET /docs': plain,
  'GET /docs/swagger-ui-init.js': plain,

  startSignIn: () => ({ body: { code_challenge: randomBytes(32).toString('base64url') } }),
  login: async ({ anonymous }) => ({ body: await authorize(anonymous, 'visitor@example.com') }),
  refreshSession: session,
  logout: session,
  endAllSessions: plain,
  getProfile: plain,
  getCredits: plain,
  getUsage: plain,
  listLedgerEntries: page,
  downloadAccountData: plain,
  listApiKeys: page,
  createApiKey: ({ maker }) => ({ by: maker, body: { name: wide(100) } }),
  updateApiKey: async (world) => ({ ...(await spareKey(world)), body: { spending_cap: 1 } }),
  revokeApiKey: spareKey,

  createCheckoutSession: () => ({ body: { pack_id: 'starter', return_path: `/${'p'.repeat(499)}` } }),
  listPurchases: page,
  getPurchase: ({ purchaseId }) => ({ id: purchaseId }),
  receiveStripeEvent: () => ({ body: { data: { lines: ['x'] } }, status: 400 }),

  initializeUpload: () => ({ body: LARGEST_UPLOAD }),
  resumeUpload: upload,
  signUploadParts: async (world) => ({
    ...(await upload(world)),
    body: { part_numbers: Array.from({ length: 10_000 }, (_, at) => 1 + (at % 256)) },
  }),
  async completeUpload(world) {
    const parts = Array.from({ length: 10_000 }, (_, at) => ({ part_number: at + 1, etag: 'e'.repeat(64) }));
    const refused = { ...(await upload(world)), status: 422 };
    return [
      { ...refused, name: '10,000 parts', body: { parts } },
      { ...refused, name: 'parts that were never sent', body: { parts: parts.slice(0, 256) } },
    ];
  },
  abortUpload: upload,
  getAsset: ({ assetId }) => ({ id: assetId }),
  listLibrary: search,

  separate: ({ maker: by, song, receiverUrl }) => [
    { by, body: { source_url: 'not a URL', webhook_url: receiverUrl }, status: 400 },
    { by, name: 'a song', body: form({ stems: '2' }, 'audio', song) },
    { by, name: '64 parts', body: form(FULLEST_FORM, 'audio', song), status: 400 },
    {
      by,
      name: 'a long list',
      body: form({ split: `a${' '.repeat(4000)}a${',?'.repeat(2000)}` }, 'audio', song),
      status: 400,
    },
    { by, name: '30 MB', body: form({}, 'audio', new Blob([Buffer.alloc(3e7, '\r\n--')])), status: 422 },
  ],
  'POST /compat/audio-separator/separate': ({ maker: by, song }) => [
    { by, name: 'a song', body: form(clientForm({}), 'file', song) },
    { by, name: 'nested JSON', body: form({ models: '['.repeat(8192) }, 'file', song), status: 400 },
  ],
  'GET /compat/audio-separator/status/{id}': async (world) => ({ by: world.maker, id: await separatorTask(world) }),
  async 'GET /compat/audio-separator/download/{id}'(world) {
    const [by, id] = [world.maker, await separatorTask(world)];
    await by.client.watchJob(id);
    const { files } = (await by.get(`/compat/audio-separator/status/${id}`)).body as { files: object };
    return {
      by,
      id: `${id}/${Object.keys(files).join().split(',')[0]}`,
    };
  },
  'GET /compat/audio-separator/models': plain,
  'GET /compat/audio-separator/models-json': plain,
  'GET /compat/audio-separator/presets': plain,
  'GET /compat/audio-separator/health': plain,
  'POST /compat/stemsplit/v1/upload': ({ maker }) => ({ by: maker, body: { filename: `${wide(1020)}.wav` } }),
  async 'PUT /compat/stemsplit/v1/upload/{id}'({ maker }) {
    const link = new URL(await field(maker.post('/compat/stemsplit/v1/upload', { filename: 'a.wav' }), 'uploadUrl'));
    return { id: link.pathname.split('/').at(-1), query: link.search.slice(1), body: new Blob([Buffer.alloc(3e7)]) };
  },
  async 'POST /compat/stemsplit/v1/jobs'({ maker: by, song, receiverUrl }) {
    const { uploadUrl, uploadKey } = (await by.post('/compat/stemsplit/v1/upload', { filename: 'song.wav' }))
      .body as Record<'uploadUrl' | 'uploadKey', string>;
    const { pathname, search } = new URL(uploadUrl);
    await by.request('PUT', pathname + search, song);
    return [
      { by, body: { sourceUrl: 'not a URL', callbackUrl: receiverUrl, metadata: {} }, status: 400 },
      { by, name: 'metadata', body: { uploadKey, quality: 'FAST', metadata: MOST_METADATA } },
    ];
  },
  'GET /compat/stemsplit/v1/jobs': page,
  'GET /compat/stemsplit/v1/jobs/{id}': ofJob,
  'GET /compat/stemsplit/v1/balance': plain,
  'POST /compat/stemsplit/v1/webhooks': (world) => ({ by: world.maker, body: stemSplitWebhook(world) }),
  'GET /compat/stemsplit/v1/webhooks': plain,
  'DELETE /compat/stemsplit/v1/webhooks/{id}': async (world) => ({
    by: world.maker,
    id: await field(world.maker.post('/compat/stemsplit/v1/webhooks', stemSplitWebhook(world)), 'id'),
  }),

  quoteJob: (world) => ({ body: order(world) }),
  createJob: (world) => [{ body: order(world) }, ...SHAPELESS],
  previewDescription: () =>
    DESCRIPTIONS.map((text) => ({
      name: text.slice(0, 8),
      body: { description: text },
      status: text.startsWith('no ') ? 200 : 422,
    })),
  listJobs: page,
  getJob: ofJob,
  streamJobEvents: ofJob,
  cancelJob: async (world) => ({ id: await queuedJob(world) }),
  retryJob: ofJob,
  getPreview: ofJob,
  getDownloads: ofJob,
  createMix: ({ jobId }) => ({ id: jobId, body: { gains: { vocals: 1 } } }),
  getMix: async ({ user, jobId }) => ({
    id: await field(user.post(`/v1/jobs/${jobId}/mixes`, { gains: { bass: 1 } }), 'mix_id'),
  }),

  createWebhook: ({ maker, receiverUrl: url }) => ({
    by: maker,
    body: { url, events: ['job.failed'], description: wide(200) },
  }),
  listWebhooks: plain,
  getWebhook: ofWebhook,
  testWebhook: ofWebhook,
  rotateWebhookSecret: ({ webhookId }) => ({ id: webhookId, body: { grace_seconds: 1 } }),
  getWebhookAccountSecret: plain,
  rotateWebhookAccountSecret: () => ({ body: { grace_seconds: 1 } }),
  listWebhookDeliveries: () => ({ query: 'limit=100&status=failed' }),
  getWebhookDelivery: ({ deliveryId }) => ({ id: deliveryId }),
  redeliverWebhook: ({ deliveryId }) => ({ id: deliveryId, status: 409 }),
  deleteWebhook: ofWebhook,

  createSamplePack: ({ maker, songId }) => ({ by: maker, body: { asset_id: songId, settings: { mode: 'quick' } } }),
  listSamplePacks: page,
  getSamplePack: ofLargestPack,
  getSamplePackAudio: ofLargestPack,
  getSamplePackKit: ofEachPack,
  explainSamplePackHit: (world) => ofEachPack(world).map((call) => ({ ...call, query: 'hit=k0' })),
  getSamplePackLog: ofEachPack,
  editSamplePack({ packs }) {
    const accept = (name: keyof typeof packs, hits: string[]): Call => ({
      ...{ name, id: packs[name].id },
      body: { base_revision: packs[name].revision, edits: [{ type: 'accept', hits, value: true }] },
    });
    return [
      accept('piled', ['k0']),
      accept('reranked', ['k0']),
      accept('largest', Array<string>(100_000).fill('k1000')),
      ...SHAPELESS.map((call) => ({ ...call, id: packs.piled.id })),
    ];
  },
  exportSamplePack: (world) => ofEachPack(world).map((call) => ({ ...call, body: {} })),
  getSamplePackExport: async ({ user, packs }) => ({
    id: await field(user.post(`/v1/sample-packs/${packs.piled.id}/exports`), 'export_id'),
  }),
  analyzeSamplePack: ({ packs }) => ({ id: packs.largest.id, body: { settings: { mode: 'quick' } } }),
  cancelSamplePack: async ({ maker, songId }) => ({
    by: maker,
    id: await field(maker.post('/v1/sample-packs', { asset_id: songId, separate: false }), 'pack_id'),
  }),

  previewExport: exportOrders,
  createExport: exportOrders,
  listExports: page,
  getExport: ({ exportId }) => ({ id: exportId }),
  cancelExport: async (world) => ({
    id: await field(world.user.post('/v1/exports', exportOrders(world)[1]?.body), 'export_id'),
  }),

  adminListJobs: search,
  adminGetJob: ofJob,
  adminListAssets: search,
  adminListSamplePacks: search,
  adminListExports: search,
  adminListUsers: search,
  adminGetUser: ofUser,
  adminListLedgerEntries: ofUser,
  adminListPurchases: ofUser,
  adminListApiKeys: ofUser,
  adminListAuditEvents: page,
  adminGetMetrics: () => ({ query: 'days=366' }),
  adminGetQueue: plain,
  adminListDeadLetters: () => ({ query: 'queue=media' }),
  adminRedrive: () => ({ body: { queue: 'media', reason } }),
  adminRefund: ({ jobId }) => ({ body: { job_id: jobId, reason } }),
  adminGrant: ({ user }) => ({ body: { user_id: user.id, credits: 1, reason } }),
  adminTakeBackCredits: ({ user }) => ({ body: { user_id: user.id, credits: 1, reason } }),
  adminSetPlan: ({ user }) => ({ id: user.id, body: { plan: 'paid', reason } }),
  adminSuspendUser: withReason,
  adminRestoreUser: withReason,
  adminRevokeKeys: ({ maker }) => ({ id: maker.id, body: { reason } }),

  deleteExport: ({ exportId }) => ({ id: exportId }),
  deleteSamplePack: ofLargestPack,
  deleteAsset: async ({ user, jobId }) => ({ id: await field(user.get(`/v1/jobs/${jobId}`), 'asset_id') }),
  adminTakeDownAsset: ({ assetId }) => ({ id: assetId, body: { reason } }),
  deleteAccount: plain,
};
