// The ceiling that the rest of a job puts on any GPU: a song through `serve`, with a model that costs nothing.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import type { Asset } from '#client';
import { OUTPUT_FORMATS, type OutputFormat, type Quality } from '#domain';
import type { ApiUser } from '#testing/api-user';
import { beginBenchmark, checkTarget, parseQualities, rounded, writeSongAsWav } from '../engine/support.ts';
import { startService } from '../fairness/service.ts';
import { type CpuSeconds, cpuSecondsOfService, PARTS, WORKER_PARTS } from './cpu-seconds.ts';
import { installFreeModel } from './free-model.ts';

const TARGET = { songSeconds: 288, timesRealTime: 25, workerCpuSeconds: 12 };
/** Two segments for each lane, and enough for the compiler to have optimised the loops. */
const WARM_UP_SECONDS = 30;
const STAGES = ['download', 'start', 'decode', 'stft', 'inference', 'inverse', 'encode', 'store'];

const { values: flags } = parseArgs({
  options: {
    format: { type: 'string', default: 'wav,flac,mp3' },
    quality: { type: 'string', default: 'balanced,best' },
    seconds: { type: 'string', default: String(TARGET.songSeconds) },
    runs: { type: 'string', default: '1' },
    // Stems that would clip are written a second time.
    clipping: { type: 'boolean', default: false },
  },
});
const formats = z.array(z.enum(OUTPUT_FORMATS)).parse(flags.format.split(','));
const qualities = parseQualities(flags.quality);
const songSeconds = z.coerce.number().positive().parse(flags.seconds);
const runCount = z.coerce.number().int().positive().parse(flags.runs);

interface Run {
  seconds: number;
  cpu: CpuSeconds;
  timings: Record<string, number>;
}

const folder = beginBenchmark();
const dataFolder = join(folder, 'data');

function loggedTimings(): Run['timings'] {
  const lines = readFileSync(join(dataFolder, 'logs/worker.log'), 'utf8').split('\n');
  return (JSON.parse(lines.findLast((line) => line.includes('"Separated"'))!) as Run).timings;
}

/** From the request that creates the job to the event that says it is complete. */
async function runJob(user: ApiUser, asset: Asset, format: OutputFormat, quality: Quality): Promise<Run> {
  const [before, startedAt] = [cpuSecondsOfService(), performance.now()];
  const job = await user.runJob(asset, { stems: 4, format, quality });
  const [seconds, cpu] = [(performance.now() - startedAt) / 1000, cpuSecondsOfService()];
  if (job.status !== 'completed') throw new Error(`The job did not complete: ${JSON.stringify(job)}`);
  for (const part of PARTS) cpu[part] -= before[part];
  return { seconds, cpu, timings: loggedTimings() };
}

const workerSeconds = ({ cpu }: Run): number => WORKER_PARTS.reduce((sum, part) => sum + cpu[part], 0);

function printTable(title: string, runs: Map<string, Run>, cells: (run: Run) => [string, number][]): void {
  const row = (run: Run): object => Object.fromEntries(cells(run).map(([name, value]) => [name, rounded(value, 1)]));
  console.log(`\n${title}`);
  console.table(Object.fromEntries(runs.entries().map(([name, run]) => [name, row(run)])));
}

process.env.STEMHOUSE_MODEL_DIR = join(folder, 'models');
await installFreeModel(process.env.STEMHOUSE_MODEL_DIR, flags.clipping ? 1.5 : 0.25);
const song = await writeSongAsWav(join(folder, 'song.wav'), songSeconds);
const clip = await writeSongAsWav(join(folder, 'clip.wav'), WARM_UP_SECONDS);

const medians = new Map<string, Run>();
{
  await using service = await startService(dataFolder);
  const { api_key } = JSON.parse(readFileSync(join(dataFolder, 'local.json'), 'utf8')) as { api_key: string };
  const user = service.anonymous.with({ token: api_key });
  await runJob(user, await user.upload(clip), 'wav', qualities.at(-1)!);
  const asset = await user.upload(song);
  for (const quality of qualities) {
    for (const format of formats) {
      const runs: Run[] = [];
      while (runs.length < runCount) runs.push(await runJob(user, asset, format, quality));
      runs.sort((first, second) => first.seconds - second.seconds);
      medians.set(`${format} ${quality}`, runs[Math.floor(runCount / 2)]!);
    }
  }
}

printTable(`${songSeconds} s in four stems: the whole job, then CPU seconds`, medians, (run) => [
  ['seconds', run.seconds],
  ['times real time', songSeconds / run.seconds],
  ['worker in all', workerSeconds(run)],
  ...PARTS.map((part): [string, number] => [part, run.cpu[part]]),
]);
printTable('Seconds by stage. Those from decode to encode overlap', medians, ({ timings }) =>
  STAGES.map((stage) => [stage, timings[`${stage}Seconds`]!]),
);

const judged = medians.get('wav balanced');
if (judged && songSeconds === TARGET.songSeconds) {
  checkTarget(`at least ${TARGET.timesRealTime} times real time`, songSeconds / judged.seconds >= TARGET.timesRealTime);
  checkTarget(
    `at most ${TARGET.workerCpuSeconds} CPU seconds on the worker`,
    workerSeconds(judged) <= TARGET.workerCpuSeconds,
  );
}
