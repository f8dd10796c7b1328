import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { BUNDLED_FFMPEG } from './test-environment.ts';

/** Passes on as many bytes as the file named by its argument allows, and all of them once that file is gone. */
const VALVE = `
const { existsSync, readFileSync, rmSync } = require('node:fs');
const [limitPath, cutPath] = process.argv.slice(2);
const parent = process.ppid;
const limit = () => { try { return Number(readFileSync(limitPath, 'utf8')); } catch { return Infinity; } };
process.stdout.on('error', () => process.exit());
(async () => {
  let passed = 0;
  for await (const chunk of process.stdin) {
    passed += chunk.length;
    while (passed > limit()) {
      if (existsSync(cutPath)) process.exit(rmSync(cutPath));
      if (process.ppid !== parent) process.exit();
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    await new Promise((resolve) => process.stdout.write(chunk, resolve));
  }
})();
`;

/** A real ffmpeg behind a script that can hold a separation in mid-song, by holding back the audio that it decodes. */
export class DecoderGate {
  /** Give these to the worker. A held decoder looks stalled. */
  readonly environment: NodeJS.ProcessEnv;
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.environment = { FFMPEG_PATH: join(folder, 'ffmpeg'), STEMHOUSE_STALL_SECONDS: '3600' };
  }

  async install(): Promise<void> {
    const [valve, limit, cut] = ['valve.cjs', 'limit', 'cut'].map((name) => join(this.#folder, name));
    const script = `#!/bin/sh
if [ -e '${limit}' ]; then
  case "$*" in *'/dev/fd/3 '*'-f f32le pipe:1') '${BUNDLED_FFMPEG}' "$@" | '${process.execPath}' '${valve}' '${limit}' '${cut}'; exit;; esac
fi
exec '${BUNDLED_FFMPEG}' "$@"
`;
    await mkdir(this.#folder, { recursive: true });
    await writeFile(valve!, VALVE);
    await writeFile(join(this.#folder, 'ffmpeg'), script, { mode: 0o755 });
  }

  /** No separation gets past this many samples, counted over all channels. One of a stretch is held before it starts. */
  async holdAt(samples: number): Promise<void> {
    await writeFile(join(this.#folder, 'next'), String(samples * Float32Array.BYTES_PER_ELEMENT));
    await rename(join(this.#folder, 'next'), join(this.#folder, 'limit'));
  }

  /** Breaks the decoder that is held, or the next to be, which fails its attempt. */
  cut(): Promise<void> {
    return writeFile(join(this.#folder, 'cut'), '');
  }

  open(): Promise<void> {
    return rm(join(this.#folder, 'limit'), { force: true });
  }

  remove(): Promise<void> {
    return rm(this.#folder, { recursive: true, force: true });
  }
}
