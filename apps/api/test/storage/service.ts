import { createReadStream } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { writeBeat } from '#testing/sample-packs';
import { TINY_MODEL_ID } from '#testing/tiny-model';

export const FREE_STORAGE_BYTES = 4_000_000;
export const STEMSPLIT = '/compat/stemsplit/v1';

/** A deployment whose one worker has no model but the one in the bucket. */
export class Service {
  deployment;
  worker;
  /** Two seconds of drums, as WAV. */
  song;

  async start() {
    const environment = {
      FREE_MAX_STORAGE_BYTES: String(FREE_STORAGE_BYTES),
      SEPARATE_MAX_TRANSFERS: '3',
      COMPAT_MAX_TRANSFERS: '3',
    };
    const deployment = (this.deployment = await Deployment.start({ workerQueues: null, environment }));
    const publish = async (key) => {
      const file = createReadStream(deployment.path('model', key));
      await deployment.storage.upload(key, file, 'application/octet-stream', new AbortController().signal);
    };
    await publish('disabled.txt');
    for (const name of await readdir(deployment.path('model', TINY_MODEL_ID)))
      await publish(`${TINY_MODEL_ID}/${name}`);
    this.worker = await deployment.startWorker({
      WORKER_QUEUES: 'separation,media',
      MODEL_BUCKET: deployment.environment.S3_BUCKET,
      STEMHOUSE_MODEL_DIR: deployment.path('fetched-models'),
    });
    this.song = await readFile(await writeBeat(deployment.path('beat.wav'), 2));
  }

  async stop() {
    await this.deployment?.stop();
  }

  /** Tasks stay queued while `action` runs. */
  async whileQueued(action) {
    this.worker.child.kill('SIGSTOP');
    try {
      return await action();
    } finally {
      this.worker.child.kill('SIGCONT');
    }
  }

  /** Every user's objects and unfinished uploads. */
  async stored() {
    const { storage } = this.deployment;
    const unfinished = (await storage.listMultipartUploads('')).map(({ key }) => key);
    return [...(await storage.listKeys('')), ...unfinished].filter((key) => /^(originals|outputs)\//.test(key)).sort();
  }
}

export const usageOf = async (user) => (await user.get('/v1/me/usage')).body;

/** Polls a mix, pack or export until it has ended. */
export const ended = (user, path) =>
  eventually(async () => {
    const { body } = await user.get(path);
    expect(['queued', 'processing']).not.toContain(body.status);
    return body;
  });

const PATHS = [
  ['mix_id', '/v1/mixes'],
  ['export_id', (path) => (path === '/v1/exports' ? path : '/v1/sample-pack-exports')],
  ['pack_id', '/v1/sample-packs'],
];

/** Asks for a mix, pack or export, and returns where to poll it. */
export async function ask(user, path, request, headers?) {
  const { body } = await user.post(path, request, headers);
  expect(body.error?.message).toBeUndefined();
  const [field, base] = PATHS.find(([name]) => name in body);
  return `${typeof base === 'string' ? base : base(path)}/${body[field]}`;
}

export async function make(user, path, request, headers?) {
  const made = await ended(user, await ask(user, path, request, headers));
  expect(made).toMatchObject({ status: 'completed', error: null });
  return made;
}

/** StemSplit's upload. */
export async function sendToLink(user, bytes, filename = 'a.wav') {
  const { uploadUrl, uploadKey } = (await user.post(`${STEMSPLIT}/upload`, { filename })).body;
  return { uploadKey, put: await fetch(uploadUrl, { method: 'PUT', body: bytes }) };
}
