import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { writeTinyModel } from '#testing/tiny-model';

export const FREE_UPLOAD_BYTES = 1_000_000;

/** The deployment that every kind of client is tried against, with two tiny models and a one-second song. */
export class Service {
  deployment;
  songPath;
  song;
  #models;
  #separationWorker;

  async start() {
    this.#models = await mkdtemp(join(tmpdir(), 'stemhouse-models-'));
    await writeTinyModel(this.#models, { manifest: { aliases: ['tiny_v4.yaml'] } });
    await writeTinyModel(this.#models, { outputGain: 0.5, manifest: { id: 'weaker', relative_cost: 2 } });
    const environment = {
      FREE_MAX_UNFINISHED_JOBS: '2',
      FREE_MAX_UPLOAD_BYTES: String(FREE_UPLOAD_BYTES),
      STEMHOUSE_MODEL_DIR: this.#models,
    };
    this.deployment = await Deployment.start({ environment, workerQueues: 'media' });
    this.#separationWorker = await this.deployment.startWorker();
    this.songPath = await writeSong(this.deployment.path('song.wav'), { seconds: 1 });
    this.song = await readFile(this.songPath);
  }

  async stop() {
    await this.deployment?.stop();
    await rm(this.#models, { recursive: true, force: true });
  }

  /** For a test of ordering alone: the user's jobs are cancelled before any can run. */
  withoutRunning(user, action) {
    return this.whileQueued(async () => {
      await action();
      for (const { job_id } of (await user.get('/v1/jobs')).body.items) await user.client.cancelJob(job_id);
    });
  }

  /** New jobs stay queued while `action` runs. */
  async whileQueued(action) {
    this.#separationWorker.child.kill('SIGSTOP');
    try {
      return await action();
    } finally {
      this.#separationWorker.child.kill('SIGCONT');
    }
  }
}
