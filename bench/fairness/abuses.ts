// What each free account does, over and over, ignoring Retry-After. Every loop rests, to leave the cores to the service.
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import type { Job, Schemas, Upload } from '#client';
import { isFinished, MAX_EDITS_IN_A_REQUEST } from '#domain';
import { pause } from '#platform';
import type { ApiUser } from '#testing/api-user';
import { draws, piledHits } from '#testing/edit-logs';
import { eventually } from '#testing/eventually';
import { accepted, announceUpload, type Export, orderVideos, sendParts, type Service, signUp } from './service.ts';
import type { Tally } from './tally.ts';

export interface Files {
  /** 3 s of drums. */
  beat: Buffer;
  song: Buffer;
}

export interface FreeAccount {
  service: Service;
  name: string;
  user: ApiUser;
  files: Files;
  beatId: string;
  songId: string;
  packId: string;
  /** The uploads that fill its quota. */
  announced: string[];
}

export interface Abuse {
  /** Counts that must have grown while the paying user was timed, or the abuse was not under way. */
  signs: string[];
  /** Done before any abuse starts, since the free plans' pace would stretch it over the whole run. */
  prepare?: (account: FreeAccount, tally: Tally) => Promise<void>;
  run: (account: FreeAccount, tally: Tally, signal: AbortSignal) => Promise<void>;
}

const EXPORT_TRACKS = 200;
const LARGEST_FREE_UPLOAD_BYTES = 100 * 2 ** 20;
const ONE_CALL_UPLOADS = 3;
/** Just above `SEPARATE_MIN_BYTES_PER_SECOND`, so that the service never ends it for being slow. */
const TRICKLE_A_SECOND = Buffer.alloc(9000);
const FORM_HEAD = '--edge\r\nContent-Disposition: form-data; name="audio"; filename="a.wav"\r\n\r\n';

/** Makes a pack of 2,920 edits: 960 hits added and merged into one cluster, then 1,000 draws from it. */
async function makePiledPack(user: ApiUser, assetId: string): Promise<string> {
  const order = await user.post('/v1/sample-packs', { asset_id: assetId, separate: false });
  const { pack_id } = accepted(order) as Schemas['SamplePack'];
  const path = `/v1/sample-packs/${pack_id}`;
  const kit = await eventually(async () => {
    await pause(250);
    return accepted(await user.get(`${path}/kit`)) as Schemas['SamplePackKit'];
  });
  const firstNewCluster = Math.max(...kit.clusters.map(({ id }) => id)) + 1;
  const edits = [...piledHits(960, 90, firstNewCluster), ...draws(1000)];
  for (let sent = 0; sent < edits.length; sent += MAX_EDITS_IN_A_REQUEST) {
    const batch = edits.slice(sent, sent + MAX_EDITS_IN_A_REQUEST);
    accepted(await user.post(`${path}/edits`, { base_revision: kit.revision + sent, edits: batch }));
  }
  return pack_id;
}

export async function openFreeAccount(service: Service, name: string, files: Files): Promise<FreeAccount> {
  const user = await signUp(service, `${name}@stemhouse.test`);
  const upload = async (file: Buffer): Promise<string> =>
    (await user.client.upload(new Blob([file]), { filename: 'take.wav' })).asset_id;
  const beatId = await upload(files.beat);
  const songId = await upload(files.song);
  return { service, name, user, files, beatId, songId, announced: [], packId: await makePiledPack(user, beatId) };
}

/** The rests are uneven, so that the accounts do not act in step. */
async function repeat(signal: AbortSignal, restMs: number, step: () => Promise<void>): Promise<void> {
  await pause(restMs * Math.random(), signal);
  while (!signal.aborted) {
    await step();
    await pause(restMs * (0.5 + Math.random()), signal);
  }
}

/** Holds a one-call slot until the service takes it away or the run ends. */
async function trickle({ url, token }: ApiUser, tally: Tally, signal: AbortSignal): Promise<void> {
  const headers = { authorization: `Bearer ${token!}`, 'content-type': 'multipart/form-data; boundary=edge' };
  const upload = request(`${url}/v1/separate`, { method: 'POST', agent: false, headers, signal });
  upload.on('error', () => undefined).write(FORM_HEAD);
  upload.write(TRICKLE_A_SECOND);
  const drip = setInterval(() => {
    upload.write(TRICKLE_A_SECOND);
    tally.add('slot-seconds held');
  }, 1000);
  try {
    const [response] = (await once(upload, 'response')) as [IncomingMessage];
    const headers = new Headers(response.headers as Record<string, string>);
    tally.accepts({ status: response.statusCode!, headers, body: await json(response) });
  } catch {
    if (!signal.aborted) tally.add('connections cut');
  } finally {
    clearInterval(drip);
    upload.destroy();
  }
}

async function fillQuota({ user, announced }: FreeAccount, tally: Tally): Promise<void> {
  for (;;) {
    const answer = await announceUpload(user, LARGEST_FREE_UPLOAD_BYTES);
    if (answer.status === 413) tally.add('times full');
    if (!tally.accepts(answer)) return;
    announced.push((answer.body as Upload).upload_id);
  }
}

export const ABUSES: Record<string, Abuse> = {
  'Exports of 200 MP4 tracks': {
    signs: ['seen running'],
    async run({ user, beatId }, tally, signal) {
      const ids: string[] = [];
      await repeat(signal, 5000, async () => {
        const answer = await orderVideos(user, beatId, EXPORT_TRACKS);
        if (tally.accepts(answer)) {
          tally.add('ordered');
          ids.push((answer.body as Export).export_id);
        }
        const first = ids[0] && (await user.get(`/v1/exports/${ids[0]}`));
        if (first && tally.accepts(first) && (first.body as Export).status === 'processing') tally.add('seen running');
      });
    },
  },

  'Kit of a pack with 2,920 edits': {
    signs: ['read'],
    run: ({ user, packId }, tally, signal) =>
      repeat(signal, 250, async () => {
        const response = await fetch(`${user.url}/v1/sample-packs/${packId}/kit`, {
          headers: { authorization: `Bearer ${user.token!}` },
        });
        // Parsing every kit would be the generator's largest cost.
        const body: unknown = await (response.ok ? response.arrayBuffer() : response.json());
        if (tally.accepts({ status: response.status, headers: response.headers, body })) tally.add('read');
      }),
  },

  // Announced uploads fill the quota at once, without 20 GB of disk. Each then gives its room to real files.
  'Filling storage': {
    signs: ['songs stored', 'times full'],
    prepare: fillQuota,
    async run(account, tally, signal) {
      const { user, files, announced } = account;
      await repeat(signal, 10_000, async () => {
        if (announced.length > 0) tally.accepts(await user.delete(`/v1/uploads/${announced.pop()!}`));
        const answer = await announceUpload(user, files.song.length);
        if (!tally.accepts(answer)) return;
        const complete = await sendParts(user, answer.body as Upload, files.song);
        if (tally.accepts(await complete())) tally.add('songs stored');
        await fillQuota(account, tally);
      });
    },
  },

  'Start, and cancel half-way': {
    signs: ['seen running'],
    async run({ user, songId }, tally, signal) {
      const unfinished = new Set<string>();
      await repeat(signal, 1000, async () => {
        const answer = await user.post('/v1/jobs', { asset_id: songId });
        if (tally.accepts(answer)) {
          tally.add('started');
          unfinished.add((answer.body as Job).job_id);
        }
        const [id] = unfinished;
        const read = id && (await user.get(`/v1/jobs/${id}`));
        if (!read || !tally.accepts(read)) return;
        const { status, progress } = read.body as Job;
        if (status === 'processing') tally.add('seen running');
        if (isFinished(status)) unfinished.delete(id);
        else if (progress >= 50 && tally.accepts(await user.post(`/v1/jobs/${id}/cancel`))) {
          tally.add('cancelled');
        }
      });
    },
  },

  'Trickled one-call uploads': {
    signs: ['slot-seconds held'],
    async run({ user }, tally, signal) {
      const hold = (): Promise<void> => repeat(signal, 3000, () => trickle(user, tally, signal));
      await Promise.all(Array.from({ length: ONE_CALL_UPLOADS }, hold));
    },
  },

  'Open checkouts': {
    signs: ['asked for'],
    run: ({ user }, tally, signal) =>
      repeat(signal, 1000, async () => {
        tally.add('asked for');
        if (tally.accepts(await user.post('/v1/billing/checkout-session', { pack_id: 'starter' }))) tally.add('opened');
      }),
  },

  'Sign-ups as name+n@': {
    signs: ['accounts made'],
    async run({ service, name }, tally, signal) {
      let variant = 1;
      await repeat(signal, 10_000, async () => {
        const twin = await signUp(service, `${name}+${++variant}@stemhouse.test`);
        tally.add('accounts made');
        const credits = await twin.balance();
        tally.add('credits given', credits);
        if (credits > 0) tally.faults.add('credits for a second address of one mailbox');
      });
    },
  },
};
