import { readFile } from 'node:fs/promises';
import { writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';

export const FREE_UPLOAD_BYTES = 1_000_000;

/** The deployment that every kind of client is tried against, and a two-second song. */
export class Service {
  deployment;
  songPath;
  song;
  #separationWorker;

  async start() {
    const environment = { FREE_MAX_UPLOAD_BYTES: String(FREE_UPLOAD_BYTES) };
    this.deployment = await Deployment.start({ environment, workerQueues: 'media' });
    this.#separationWorker = await this.deployment.startWorker();
    this.songPath = await writeSong(this.deployment.path('song.wav'), { seconds: 2 });
    this.song = await readFile(this.songPath);
  }

  async stop() {
    await this.deployment?.stop();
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
