import { basename } from 'node:path';
import { extraFileName, outputFileName } from '#audio/separation';
import { type SeparationProgress, Stemhouse, unwrap } from '#client/node';
import {
  type BackendRequest,
  type BackendResult,
  deliveredFiles,
  type SeparationBackend,
} from './separation-backend.ts';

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
    const { inputPath, destination, options, onProgress, signal } = request;
    // Retries are for a server that goes away in mid-work. A wrong address should fail at once.
    if (!this.#answered) await unwrap(this.#client.api.GET('/v1/me', { signal }));
    this.#answered = true;

    const job = await this.#client.separate(inputPath, {
      config: options,
      signal,
      onProgress({ stage, fraction }) {
        const [from, to] = STAGE_SPANS[stage];
        onProgress(from + (to - from) * fraction);
      },
    });
    const paths = await this.#client.downloadAll(job, destination, {
      signal,
      nameOf: (name) =>
        name in job.stems ? outputFileName(options, name) : extraFileName(options, name, basename(inputPath)),
    });
    return {
      ...deliveredFiles(Object.entries(paths)),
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

  async ownStems(): Promise<string[]> {
    const { items } = await unwrap(this.#client.api.GET('/v1/models'));
    // An older service does not have the field.
    return items.flatMap(({ own_stems }: { own_stems?: string[] }) => own_stems ?? []);
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
