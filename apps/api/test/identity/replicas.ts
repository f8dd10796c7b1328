import { hash, randomBytes, randomUUID } from 'node:crypto';
import { startSignInProvider } from '#local';
import { writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';

export const PUBLIC_URL = 'https://stems.test';
export const PARTNER = 'https://partner.test';
const [OLD_SECRET, NEW_SECRET] = [0, 1].map(() => randomBytes(32).toString('hex'));
/** The local provider's subject for this address is in `ADMIN_SUBJECTS`. */
export const SUBJECT_ADMIN = 'by-subject@stemhouse.test';
export const UNAUTHORIZED = [401, 'unauthorized'];

// `api` signs with the old secret and knows no other. `rotated` signs with the new one and accepts both.
let provider;
export let deployment, api, rotated, production, separationWorker, song;

export function useReplicas() {
  beforeAll(async () => {
    provider = await startSignInProvider(PUBLIC_URL);
    const environment = {
      ...provider.environment,
      PUBLIC_URL,
      SESSION_SECRET: OLD_SECRET,
      CORS_ORIGINS: PARTNER,
      ADMIN_SUBJECTS: `someone,${hash('sha256', SUBJECT_ADMIN)}`,
      TERMS_URL: `${PARTNER}/terms`,
    };
    deployment = await Deployment.start({ environment, workerQueues: 'media' });
    api = deployment.anonymous;
    const startApi = async (settings) =>
      api.with({ url: `http://127.0.0.1:${(await deployment.startApi(settings)).port}` });
    [rotated, production, separationWorker, song] = await Promise.all([
      startApi({ SESSION_SECRET: NEW_SECRET, SESSION_EXTRA_SECRETS: OLD_SECRET }),
      // Nobody signs in at this one, so its provider is never contacted.
      startApi({
        STEMHOUSE_ENV: 'production',
        OIDC_ISSUER: 'https://id.invalid',
        OIDC_CLIENT_ID: 'stems',
        OIDC_ISSUER_ALIAS: '',
        OUTGOING_ALLOW_LOOPBACK: 'false',
      }),
      deployment.startWorker(),
      writeSong(deployment.path('song.wav'), { seconds: 1 }),
    ]);
  });
  afterAll(() => Promise.all([deployment?.stop(), provider?.stop()]));
}

export const newEmail = () => `${randomUUID()}@stemhouse.test`;
export const refresh = (refresh_token, at = api) => at.post('/v1/auth/refresh', { refresh_token });
export const statusOf = async (token, at = api) => (await at.with({ token }).get('/v1/me')).status;
export const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));
