// How soon a job can be heard: the time until five seconds of every stem are in a client's hands, on a warm worker.
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import type { Preview } from '#client';
import { decodeFile } from '#testing/audio-fixtures';
import { beginBenchmark, checkTarget, rounded, writeSongAsWav } from '../engine/support.ts';
import { startService } from '../fairness/service.ts';
import { installFreeModel } from './free-model.ts';

const TARGET = { songSeconds: 288, playableSeconds: 5, share: 0.15 };
const WARM_UP_SECONDS = 12;
const POLL_MS = { atFirst: 100, later: 1_000 };

const { values: flags } = parseArgs({
  options: {
    seconds: { type: 'string', default: String(TARGET.songSeconds) },
    // A model that costs nothing in place of HTDemucs, as if on the fastest of GPUs.
    free: { type: 'boolean', default: false },
  },
});
const songSeconds = z.coerce.number().min(WARM_UP_SECONDS).parse(flags.seconds);

const folder = beginBenchmark();
if (flags.free) await installFreeModel((process.env.STEMHOUSE_MODEL_DIR = join(folder, 'models')), 0.25);
await using service = await startService(join(folder, 'data'));
const { api_key } = JSON.parse(readFileSync(join(folder, 'data/local.json'), 'utf8')) as { api_key: string };
const user = service.anonymous.with({ token: api_key });
await user.runJob(await user.upload(await writeSongAsWav(join(folder, 'clip.wav'), WARM_UP_SECONDS)));
const asset = await user.upload(await writeSongAsWav(join(folder, 'song.wav'), songSeconds));

const startedAt = performance.now();
const elapsedSeconds = (): number => (performance.now() - startedAt) / 1000;
const { job_id: id } = await user.startJob(asset, { stems: 4 });

async function pollUntil(isEnough: (preview: Preview) => boolean, pollMs: number): Promise<Preview> {
  for (;;) {
    const preview = await user.client.getPreview(id, { partial: true });
    if (isEnough(preview)) return preview;
    await sleep(pollMs);
  }
}

const first = await pollUntil(({ ready_seconds = 0 }) => ready_seconds >= TARGET.playableSeconds, POLL_MS.atFirst);
const files = await Promise.all(first.tracks.map(async ({ url }) => (await fetch(url)).bytes()));
const firstSeconds = elapsedSeconds();
// The polling goes on as a mixer's would, so that its cost is in the job's time.
const [jobSeconds] = await Promise.all([
  user.client.watchJob(id).then(elapsedSeconds),
  pollUntil(({ complete }) => complete === true, POLL_MS.later),
]);

const lengths: number[] = [];
for (const file of files) {
  await writeFile(join(folder, 'stem.mp3'), file);
  const { channels, sampleRate } = await decodeFile(join(folder, 'stem.mp3'));
  lengths.push(channels[0]!.length / sampleRate);
}

console.table({
  [`${songSeconds} s in four stems`]: {
    'first sound, s': rounded(firstSeconds),
    'job, s': rounded(jobSeconds),
    'share, %': rounded((100 * firstSeconds) / jobSeconds, 1),
    'shortest stem then, s': rounded(Math.min(...lengths)),
  },
});
checkTarget(
  `${TARGET.playableSeconds} s of every stem within ${TARGET.share * 100}% of the job's time`,
  lengths.length === 4 && Math.min(...lengths) >= TARGET.playableSeconds && firstSeconds <= TARGET.share * jobSeconds,
);
