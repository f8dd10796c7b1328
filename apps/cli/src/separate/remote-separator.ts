import { createWriteStream, openAsBlob } from 'node:fs';
import { mkdir, mkdtempDisposable, rename } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { outputFileName } from '#audio';
import { type Job, type SeparationProgress, Stemhouse, unwrap } from '#client';
import type { BackendRequest, BackendResult, SeparationBackend } from './separation-backend.ts';

/** Where each stage starts and ends on the progress bar. Downloading takes the rest. */
const STAGE_SPANS: Record<SeparationProgress['stage'], [from: number, to: number]> = {
  uploading: [0, 0.1],
  queued: [0.1, 0.1],
  separating: [0.1, 0.95],
};

/** Separates on a Stemhouse service, paying with the API key's credits. */
export class RemoteSeparator implements SeparationBackend {
  readonly #client: Stemhouse;
  #answered = false;

  constructor(serverUrl: string, apiKey: string) {
    this.#client = new Stemhouse({ baseUrl: serverUrl, token: apiKey });
  }

  async separate(request: BackendRequest): Promise<BackendResult> {
    const { inputPath, options, onProgress, signal } = request;
    // Retries are for a server that goes away in mid-work. A wrong address should fail at once.
    if (!this.#answered) await unwrap(this.#client.api.GET('/v1/me', { signal }));
    this.#answered = true;

    const job = await this.#client.separate(await openAsBlob(inputPath), {
      filename: basename(inputPath),
      config: options,
      signal,
      onProgress({ stage, fraction }) {
        const [from, to] = STAGE_SPANS[stage];
        onProgress(from + (to - from) * fraction);
      },
    });
    return {
      stems: await this.#download(job, request),
      bpm: job.bpm,
      key: job.key,
      duration_seconds: job.duration_seconds,
      gain: job.gain ?? 1,
      warnings: job.warnings,
      model: job.model ?? undefined,
      provider: job.provider ?? undefined,
      job_id: job.job_id,
      credits: job.credits,
    };
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  /** The stems take their names only when all have arrived. */
  async #download(job: Job, { destination, options, signal }: BackendRequest): Promise<Record<string, string>> {
    await mkdir(destination, { recursive: true });
    await using partial = await mkdtempDisposable(join(destination, '.download-'));
    const files = Object.keys(job.stems).map((stem) => ({ stem, name: outputFileName(options, stem) }));
    for (const { stem, name } of files) {
      const save = ({ body }: Response): Promise<void> =>
        pipeline(body ?? [], createWriteStream(join(partial.path, name)));
      await this.#client.download(job.job_id, stem, save, { signal });
    }
    for (const { name } of files) await rename(join(partial.path, name), join(destination, name));
    return Object.fromEntries(files.map(({ stem, name }) => [stem, join(destination, name)]));
  }
}
