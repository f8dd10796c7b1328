// What customers and an admin leave in a service, all of it through the API.
import assert from 'node:assert/strict';
import { openAsBlob } from 'node:fs';
import { join } from 'node:path';
import { type JobRequest, type Schemas, Stemhouse } from '#client';
import { writeAudioFile, writeSong } from '#testing/audio-fixtures';
import { eventually } from '#testing/eventually';
import { drums } from '#testing/synthetic-music';
import { call, type Caller } from './answers.ts';

export const STEMSPLIT = '/compat/stemsplit/v1';

/** What the check needs in order to go on where the customers left off. */
export interface Holdings {
  keys: { user: string; admin: string; revoked: string };
  jobId: string;
  packId: string;
  purchaseId: string;
  secrets: { account: string; webhooks: { id: string; path: string; secrets: string[] }[] };
  /** Each was sent with an Idempotency-Key, which is its path. */
  repeatable: { path: string; body: object; idField: string; id: string }[];
  unfinished: { jobId: string; cancelledJobId: string; uploadId: string };
}

const SAMPLE_RATE = 16_000;
const text = (value: string | undefined): string => value ?? assert.fail('An answer lacks a field.');
const clientOf = ({ url, token }: Caller): Stemhouse => new Stemhouse({ baseUrl: url, token });

export async function untilStatus(caller: Caller, path: string, wanted = 'completed'): Promise<void> {
  const body = await eventually(async () => {
    const answer = await call(caller, `GET ${path}`);
    assert.ok([wanted, 'failed'].includes(text(answer.status)), `${path} is still ${answer.status}.`);
    return answer;
  });
  assert.equal(body.status, wanted, JSON.stringify(body));
}

async function upload(caller: Caller, path: string, filename: string): Promise<string> {
  return (await clientOf(caller).upload(await openAsBlob(path), { filename })).asset_id;
}

export class ServiceFiller {
  readonly #user: Caller;
  readonly #admin: Caller;
  readonly #receiverUrl: string;
  readonly #scratch: string;
  readonly #repeatable: Holdings['repeatable'] = [];
  /** What is to be read back, by the user and by the admin. */
  readonly paths = {
    user: [
      ...['me', 'me/credits', 'me/credits/ledger?limit=100', 'me/library', 'jobs', 'api-keys', 'billing/purchases'],
      ...['webhooks', 'webhooks/secret', 'webhooks/deliveries?limit=100', 'sample-packs', 'exports'],
    ].map((path) => `/v1/${path}`),
    admin: ['/v1/admin/audit'],
  };

  constructor(user: Caller, admin: Caller, receiverUrl: string, scratch: string) {
    this.#user = user;
    this.#admin = admin;
    this.#receiverUrl = receiverUrl;
    this.#scratch = scratch;
  }

  async fill(): Promise<Omit<Holdings, 'unfinished'>> {
    const song = await writeSong(join(this.#scratch, 'song.wav'), { seconds: 1, sampleRate: SAMPLE_RATE, channels: 1 });
    const assetId = await upload(this.#user, song, 'Für Élise – take 2.wav');
    const secrets = await this.#addWebhooks();
    const jobId = await this.#runJobs(assetId, song);
    const packId = await this.#makePack();
    await this.#export(assetId, jobId);
    const purchaseId = await this.#moveMoney(jobId);
    const keys = { user: this.#user.token, admin: this.#admin.token, revoked: await this.#addKeys() };
    await this.#awaitDeliveries();
    return { keys, jobId, packId, purchaseId, secrets, repeatable: this.#repeatable };
  }

  /** Returns the id of what it made, once that is complete. */
  async #order(path: string, body: object, idField: string): Promise<string> {
    const id = text((await call(this.#user, `POST ${path}`, body, { 'idempotency-key': path }))[idField]);
    this.#repeatable.push({ path, body, idField, id });
    await this.#complete(`${path}/${id}`);
    return id;
  }

  async #complete(path: string): Promise<void> {
    await untilStatus(this.#user, path);
    this.paths.user.push(path);
  }

  async #addWebhooks(): Promise<Holdings['secrets']> {
    const webhooks = [];
    for (const path of ['/plain', '/rotated', '/refusing', '/stemsplit']) {
      const route = path === '/stemsplit' ? STEMSPLIT : '/v1';
      const made = await call(this.#user, `POST ${route}/webhooks`, { url: this.#receiverUrl + path });
      const [id, secrets] = [text(made.id), [text(made.secret)]];
      if (path === '/rotated')
        secrets.unshift(text((await call(this.#user, `POST /v1/webhooks/${id}/secret/rotate`)).secret));
      webhooks.push({ id, path, secrets });
    }
    return { account: text((await call(this.#user, 'GET /v1/webhooks/secret')).secret), webhooks };
  }

  async #runJobs(asset_id: string, song: string): Promise<string> {
    const first = await this.#order('/v1/jobs', { asset_id }, 'job_id');
    const others: JobRequest[] = [
      { asset_id, config: { stems: 2, format: 'mp3', bitrate_kbps: 32, output_names: { vocals: 'Lead' } } },
      { asset_id, description: 'no drums', config: { format: 'flac' }, webhook_url: `${this.#receiverUrl}/own` },
      { asset_id: await upload(this.#user, song, 'deleted.wav') },
    ];
    const ids = [first];
    for (const request of others) {
      const { job_id: id } = await clientOf(this.#user).createJob(request);
      await untilStatus(this.#user, `/v1/jobs/${id}`);
      if (request.asset_id === asset_id) ids.push(id);
      else await call(this.#user, `DELETE /v1/me/library/${request.asset_id}`);
    }
    for (const id of ids) {
      this.paths.user.push(...['', '/preview', '/downloads'].map((part) => `/v1/jobs/${id}${part}`));
      this.paths.admin.push(`/v1/admin/jobs/${id}`);
    }
    this.paths.user.push(
      `/v1/assets/${asset_id}`,
      `${STEMSPLIT}/jobs`,
      `${STEMSPLIT}/webhooks`,
      `${STEMSPLIT}/balance`,
    );
    const mix = await call(this.#user, `POST /v1/jobs/${first}/mixes`, { gains: { vocals: 0.5, bass: 1 } });
    await this.#complete(`/v1/mixes/${text(mix.mix_id)}`);
    return first;
  }

  async #makePack(): Promise<string> {
    const beat = { sampleRate: SAMPLE_RATE, channels: [drums(120, { seconds: 3, sampleRate: SAMPLE_RATE })] };
    const asset_id = await upload(this.#user, await writeAudioFile(join(this.#scratch, 'beat.wav'), beat), 'beat.wav');
    const id = await this.#order('/v1/sample-packs', { asset_id, separate: false }, 'pack_id');
    const path = `/v1/sample-packs/${id}`;
    const { revision, hits, clusters } = await call<Schemas['SamplePackKit']>(this.#user, `GET ${path}/kit`);
    const cluster = clusters[0]?.id;
    const edits = [
      { type: 'relabel', cluster, label: 'tom' },
      { type: 'trim', cluster, start_offset_seconds: 0, length_seconds: 0.1 },
      { type: 'suppress', hits: [hits.at(-1)?.id] },
      { type: 'add_hit', time: 1.13, to: { new: 'other' } },
      { type: 'favorite', cluster, value: true },
    ];
    const edited = await call(this.#user, `POST ${path}/edits`, { base_revision: revision, edits });
    await call(this.#user, `POST ${path}/edits`, { base_revision: edited.revision, edits: [{ type: 'undo' }] });
    const exported = await call(this.#user, `POST ${path}/exports`, { quantize: '1/16', selected_only: true });
    await this.#complete(`/v1/sample-pack-exports/${text(exported.export_id)}`);
    this.paths.user.push(
      `${path}/kit`,
      `${path}/edits`,
      `${path}/audio`,
      `${path}/explanation?hit=${text(hits[0]?.id)}`,
    );
    return id;
  }

  async #export(asset_id: string, job_id: string): Promise<void> {
    const tracks = [
      { asset_id, details: { artist: 'Nobody', title: 'Test tones' } },
      { job_id, stem: 'bass' },
    ];
    await this.#order('/v1/exports', { tracks, options: { format: 'mp3', start: 100, index: 'csv' } }, 'export_id');
  }

  async #moveMoney(job_id: string): Promise<string> {
    const purchaseIds = [];
    for (const pack_id of ['starter', 'musician']) {
      const checkout = await call(this.#user, 'POST /v1/billing/checkout-session', { pack_id });
      await fetch(text(checkout.url), {
        method: 'POST',
        body: new URLSearchParams({ action: 'pay' }),
        redirect: 'manual',
      });
      await untilStatus(this.#user, `/v1/billing/purchases/${text(checkout.purchase_id)}`, 'paid');
      purchaseIds.push(text(checkout.purchase_id));
    }
    const userId = text((await call(this.#user, 'GET /v1/me')).id);
    const reason = 'Goodwill';
    await call(this.#admin, 'POST /v1/admin/refunds', { purchase_id: purchaseIds[1], amount_cents: 475, reason });
    await call(this.#admin, 'POST /v1/admin/refunds', { job_id, reason });
    await call(this.#admin, 'POST /v1/admin/grants', { user_id: userId, credits: 7, reason });
    this.paths.admin.push(...['', '/ledger', '/purchases'].map((part) => `/v1/admin/users/${userId}${part}`));
    return text(purchaseIds[0]);
  }

  /** Returns the one that it revokes. */
  async #addKeys(): Promise<string> {
    await call(this.#user, 'POST /v1/api-keys', { name: 'Never used' });
    const revoked = await call(this.#user, 'POST /v1/api-keys', { name: 'Revoked' });
    await call(this.#user, `DELETE /v1/api-keys/${text(revoked.id)}`);
    return text(revoked.key);
  }

  async #awaitDeliveries(): Promise<void> {
    const { items } = await call<{ items: { id: string }[] }>(this.#user, 'GET /v1/webhooks/deliveries?limit=100');
    for (const path of items.map(({ id }) => `/v1/webhooks/deliveries/${id}`)) {
      await eventually(async () =>
        assert.ok((await call<{ attempts: [] }>(this.#user, `GET ${path}`)).attempts.length),
      );
      this.paths.user.push(path);
    }
  }

  /** Returns the id of the admin's own file, whose jobs change none of the user's answers. */
  uploadAsAdmin(): Promise<string> {
    return upload(this.#admin, join(this.#scratch, 'song.wav'), 'waiting.wav');
  }
}

/** For an API that has no worker. */
export async function leaveUnfinished(caller: Caller, asset_id: string, song: Blob): Promise<Holdings['unfinished']> {
  const client = clientOf(caller);
  const cancelled = await client.cancelJob((await client.createJob({ asset_id, config: { stems: 2 } })).job_id);
  const queued = await client.createJob({ asset_id });
  assert.deepEqual([cancelled.status, queued.status], ['cancelled', 'queued']);
  const request = { filename: 'half sent.wav', size_bytes: song.size };
  const { upload_id, parts } = await call<Schemas['Upload']>(caller, 'POST /v1/uploads/initialize', request);
  assert.ok((await fetch(text(parts[0]?.url), { method: 'PUT', body: song })).ok);
  return { jobId: queued.job_id, cancelledJobId: cancelled.job_id, uploadId: upload_id };
}
