import { openAsBlob } from 'node:fs';
import { basename } from 'node:path';
import { type Asset, type Job, type JobConfig, Stemhouse } from '#client';
import type { ContractCheck } from './openapi-contract.ts';

export interface Answer {
  status: number;
  headers: Headers;
  /** Parsed if it is JSON, otherwise text. */
  body: ReturnType<typeof JSON.parse>;
}

/** One caller of the API: plain HTTP for what is under test, and the SDK for getting there. */
export class ApiUser {
  readonly id: string;
  readonly url: string;
  readonly token: string | undefined;
  readonly client: Stemhouse;
  readonly #check: ContractCheck;

  constructor({ id = '', url, token, check }: { id?: string; url: string; token?: string; check: ContractCheck }) {
    this.id = id;
    this.url = url;
    this.token = token;
    this.client = new Stemhouse({ baseUrl: url, token });
    this.#check = check;
  }

  /** The same caller with other credentials, or at another replica. */
  with(changes: { id?: string; token?: string; url?: string }): ApiUser {
    return new ApiUser({ id: this.id, url: this.url, token: this.token, check: this.#check, ...changes });
  }

  /** An object is sent as JSON; text, bytes and forms go as they are. */
  async request(method: string, path: string, body?: unknown, headers: Record<string, string> = {}): Promise<Answer> {
    const raw = body === undefined || typeof body === 'string' || body instanceof FormData || body instanceof Blob;
    const response = await fetch(this.url + path, {
      method,
      body: raw ? body : JSON.stringify(body),
      redirect: 'manual',
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(!raw && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
    const text = await response.text();
    const parsed: unknown = response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
    this.#check(method, response.url, response.status, parsed);
    return { status: response.status, headers: response.headers, body: parsed };
  }

  get(path: string, headers?: Record<string, string>): Promise<Answer> {
    return this.request('GET', path, undefined, headers);
  }

  post(path: string, body?: unknown, headers?: Record<string, string>): Promise<Answer> {
    return this.request('POST', path, body, headers);
  }

  delete(path: string): Promise<Answer> {
    return this.request('DELETE', path);
  }

  async balance(): Promise<number> {
    return (await this.get('/v1/me/credits')).body.balance;
  }

  /** The ledger, oldest entry first. Throws unless it sums to the balance. */
  async ledger(): Promise<{ kind: string; amount: number; balance_after: number }[]> {
    const { items } = (await this.get('/v1/me/credits/ledger?limit=100')).body;
    const sum = items.reduce((total: number, entry: { amount: number }) => total + entry.amount, 0);
    const balance = await this.balance();
    if (sum !== balance) throw new Error(`The ledger sums to ${sum}, but the balance is ${balance}.`);
    return items.reverse();
  }

  async upload(path: string, filename = basename(path)): Promise<Asset> {
    return this.client.upload(await openAsBlob(path), { filename });
  }

  startJob({ asset_id }: { asset_id: string }, config?: JobConfig): Promise<Job> {
    return this.client.createJob({ asset_id, config }, { maxRetries: 0 });
  }

  /** Resolves when the job has finished, however it ended. */
  async runJob(asset: { asset_id: string }, config?: JobConfig): Promise<Job> {
    return this.client.watchJob((await this.startJob(asset, config)).job_id);
  }
}

/** For `toEqual`: the status and code of a refusal. */
export const refusal = ({ status, body }: Answer): [number, string | undefined] => [status, body?.error?.code];
