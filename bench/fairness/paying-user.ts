import { setTimeout as sleep } from 'node:timers/promises';
import type { Asset, Job, Upload } from '#client';
import { isFinished } from '#domain';
import type { Answer, ApiUser } from '#testing/api-user';
import { eventually } from '#testing/eventually';
import { accepted, announceUpload, sendParts, type Service, signUp } from './service.ts';
import { Tally } from './tally.ts';

export const MEASURES = ['Status read', 'Upload check', 'Short job'] as const;

/** In milliseconds. */
export type Samples = Record<(typeof MEASURES)[number], number[]>;

export interface Report extends Pick<Tally, 'done' | 'refused'> {
  samples: Samples;
}

const READS_A_ROUND = 100;
const UPLOADS_A_ROUND = 3;
const JOB_POLL_MS = 50;
const JOB_LIMIT_MS = 300_000;

/** Uneven, so that samples do not fall in step with anything that the service does at intervals. */
const rest = (meanMs: number): Promise<void> => sleep(2 * meanMs * Math.random());

export class PayingUser {
  readonly tally = new Tally();
  readonly #user: ApiUser;
  readonly #clip: Buffer;
  #assetId = '';
  #jobId = '';

  private constructor(user: ApiUser, clip: Buffer) {
    this.#user = user;
    this.#clip = clip;
  }

  /** Buys credits at the local checkout. */
  static async join(service: Pick<Service, 'anonymous'>, clip: Buffer): Promise<PayingUser> {
    const user = await signUp(service, 'payer@stemhouse.test');
    const checkout = await user.post('/v1/billing/checkout-session', { pack_id: 'studio' });
    const { url } = accepted(checkout) as { url: string };
    await fetch(url, { method: 'POST', body: new URLSearchParams({ action: 'pay' }), redirect: 'manual' });
    await eventually(async () => {
      const { plan } = accepted(await user.get('/v1/me')) as { plan: string };
      if (plan !== 'paid') throw new Error('The payment was not booked.');
    });
    return new PayingUser(user, clip);
  }

  /** One thing at a time, so that the user's own job slows neither of the others. */
  async measure(rounds: number): Promise<Samples> {
    const samples: Samples = { 'Status read': [], 'Upload check': [], 'Short job': [] };
    const time = async (measure: keyof Samples, work: () => Promise<unknown>): Promise<void> => {
      const startedAt = performance.now();
      await work();
      samples[measure].push(performance.now() - startedAt);
      this.tally.add(`${measure.toLowerCase()}s`);
    };
    for (let round = 0; round < rounds; round++) {
      for (let upload = 0; upload < UPLOADS_A_ROUND; upload++) {
        const announced = (await this.#call(announceUpload(this.#user, this.#clip.length))) as Upload;
        const complete = await sendParts(this.#user, announced, this.#clip);
        await rest(50);
        await time('Upload check', () => this.#check(complete));
      }
      await time('Short job', () => this.#runJob());
      for (let read = 0; read < READS_A_ROUND; read++) {
        await rest(20);
        await time('Status read', () => this.#readJob());
      }
    }
    return samples;
  }

  async #check(complete: () => Promise<Answer>): Promise<void> {
    let asset = (await this.#call(complete())) as Asset;
    while (asset.status === 'probing') asset = (await this.#call(complete())) as Asset;
    this.#assetId = asset.asset_id;
  }

  async #runJob(): Promise<void> {
    let job = (await this.#call(this.#user.post('/v1/jobs', { asset_id: this.#assetId }))) as Job;
    this.#jobId = job.job_id;
    const limit = AbortSignal.timeout(JOB_LIMIT_MS);
    while (!isFinished(job.status) && !limit.aborted) {
      await sleep(JOB_POLL_MS);
      job = await this.#readJob();
    }
    if (job.status !== 'completed') throw new Error(`The paying user's job is ${job.status}. ${job.error ?? ''}`);
  }

  async #readJob(): Promise<Job> {
    return (await this.#call(this.#user.get(`/v1/jobs/${this.#jobId}`))) as Job;
  }

  /** A refusal ends the run. */
  async #call(request: Promise<Answer>): Promise<unknown> {
    const answer = await request;
    this.tally.accepts(answer);
    return accepted(answer);
  }
}
