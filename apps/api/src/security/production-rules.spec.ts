import { hash } from 'node:crypto';
import { startSignInProvider } from '#local';
import { loadConfig } from '#platform';
import { apiConfigSchema } from '../api-config.ts';
import { isStrongSecret } from './production-rules.ts';

const SELF_HOSTED = 'http://127.0.0.1:1';
const GOOD = {
  PUBLIC_URL: 'https://stems.test',
  DATABASE_URL: 'postgres://127.0.0.1:1',
  AWS_REGION: 'eu-west-1',
  S3_BUCKET: 'stems',
  S3_ENDPOINT: SELF_HOSTED,
  SQS_ENDPOINT: SELF_HOSTED,
  SQS_SEPARATION_QUEUE_URL: SELF_HOSTED,
  SQS_SEPARATION_DLQ_URL: SELF_HOSTED,
  SQS_MEDIA_QUEUE_URL: SELF_HOSTED,
  SQS_MEDIA_DLQ_URL: SELF_HOSTED,
  OIDC_ISSUER: 'https://id.stems.test/realm',
  OIDC_CLIENT_ID: 'stems',
  SESSION_SECRET: hash('sha256', 'seed', 'base64'),
};

/** The settings that the error names. */
function faultsWith(changes) {
  try {
    loadConfig(apiConfigSchema, { ...GOOD, ...changes });
    return [];
  } catch ({ message }) {
    return message.match(/(?<=^ {2})\w+(?=:)/gm);
  }
}

it('accepts self-hosted storage and queues', () => {
  expect(faultsWith({})).toEqual([]);
});

it.each([
  ['SESSION_SECRET', undefined],
  ['SESSION_SECRET', 'k3Jd8sL0qPzX'],
  ['SESSION_SECRET', 'a'.repeat(64)],
  ['SESSION_SECRET', '0123456789abcdef'.repeat(2)],
  ['SESSION_SECRET', 'please-change-me-before-going-live-1234'],
  ['SESSION_EXTRA_SECRETS', `${GOOD.SESSION_SECRET},for-development-only`],
  ['PUBLIC_URL', 'http://stems.test'],
  ['PUBLIC_URL', 'https://app.localhost'],
  ['OIDC_ISSUER', undefined],
  ['OIDC_ISSUER', 'http://id.stems.test'],
  ['OIDC_ISSUER', 'https://127.1:8443'],
  ['OIDC_ISSUER', 'https://[::1]'],
  ['OIDC_CLIENT_ID', undefined],
  ['OUTGOING_ALLOW_LOOPBACK', 'true'],
])('refuses %s = %s in production only', (name, value) => {
  expect(faultsWith({ [name]: value })).toEqual([name]);
  expect(faultsWith({ [name]: value, STEMHOUSE_ENV: 'development' })).toEqual([]);
});

it('knows the local provider by each of its settings', async () => {
  const { environment, stop } = await startSignInProvider(GOOD.PUBLIC_URL);
  await stop();
  expect(faultsWith(environment)).toEqual(['OIDC_ISSUER', 'OIDC_CLIENT_ID', 'OIDC_ISSUER_ALIAS']);
});

it.each([
  ['OIDC_ISSUER', 'not a url'],
  ['CORS_ORIGINS', '*'],
  ['CORS_ORIGINS', 'https://*.stems.test'],
  ['CORS_ORIGINS', 'https://stems.test/app'],
  ['TRUST_PROXY', 'true'],
  ['TERMS_URL', 'javascript:alert(1)'],
  ['SUPPORT_URL', 'help@stems.test'],
])('names a malformed %s = %s', (name, value) => {
  expect(faultsWith({ [name]: value })).toEqual([name]);
});

it('takes random secrets in the usual encodings', () => {
  const secrets = Array.from({ length: 2000 }, (_, seed) => [
    hash('md5', String(seed)),
    hash('sha256', String(seed), 'base64'),
  ]);
  expect(secrets.flat().filter((secret) => !isStrongSecret(secret))).toEqual([]);
});
