// Times a paying user under one ordinary export, and again while ten free accounts abuse all that they can.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { isFinished } from '#domain';
import { pause } from '#platform';
import { writeBeat } from '#testing/sample-packs';
import { beginBenchmark, checkTarget, writeSongAsWav } from '../engine/support.ts';
import { ABUSES, type FreeAccount, openFreeAccount } from './abuses.ts';
import { MEASURES, type Report, type Samples } from './paying-user.ts';
import { withProcessorShares } from './processor-time.ts';
import { accepted, type Export, orderVideos, startService } from './service.ts';
import { listCounts, Tally } from './tally.ts';

const { values } = parseArgs({
  options: { rounds: { type: 'string', default: '4' }, accounts: { type: 'string', default: '10' } },
});
const [rounds, accountCount] = [Number(values.rounds), Number(values.accounts)];
if (![rounds, accountCount].every((count) => Number.isInteger(count) && count > 0 && count <= 100)) {
  throw new Error('--rounds and --accounts take a whole number from 1 to 100.');
}

const LARGEST_RATIO = 2;
const ALBUM_TRACKS = 12;
/** Every abuse has begun by then. */
const RAMP_MS = 12_000;
const MAX_EXTRA_ROUNDS = 8;
const QUANTILES = { median: 0.5, p95: 0.95 };

const quantile = (samples: number[], share: number): number =>
  samples.toSorted((one, other) => one - other)[Math.ceil(share * samples.length) - 1]!;

/** Runs `measure` while `load` runs. A load that fails ends the run. */
async function under<Result>(
  load: (signal: AbortSignal) => Promise<unknown>,
  measure: () => Promise<Result>,
): Promise<Result> {
  const measured = new AbortController();
  const [result] = await Promise.all([measure().finally(() => measured.abort()), load(measured.signal)]);
  return result;
}

/** Keeps one album's export running. */
async function exportAlbums({ user, songId }: FreeAccount, signal: AbortSignal): Promise<void> {
  let album: Export | undefined;
  while (!signal.aborted) {
    const answer = await (album && !isFinished(album.status)
      ? user.get(`/v1/exports/${album.export_id}`)
      : orderVideos(user, songId, ALBUM_TRACKS));
    album = accepted(answer) as Export;
    if (album.status === 'failed') throw new Error(`The ordinary export failed: ${album.error ?? ''}`);
    await pause(1000, signal);
  }
  if (album) await user.post(`/v1/exports/${album.export_id}/cancel`);
}

function reportTimes(ordinary: Samples, abused: Samples): void {
  console.log('\n| Paying user | Samples | One export, ms | Under abuse, ms | Ratio |\n|---|---|---|---|---|');
  const ratios = MEASURES.flatMap((measure) =>
    Object.entries(QUANTILES).map(([name, share]) => {
      const [before, during] = [quantile(ordinary[measure], share), quantile(abused[measure], share)];
      const cells = [abused[measure].length, before.toFixed(1), during.toFixed(1), (during / before).toFixed(2)];
      console.log(`| ${measure}, ${name} | ${cells.join(' | ')} |`);
      return during / before;
    }),
  );
  console.log();
  checkTarget(`No ratio is over ${LARGEST_RATIO}`, Math.max(...ratios) <= LARGEST_RATIO);
}

// Exiting ends the service too, through its channel to this process.
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => process.exit(1));

const folder = beginBenchmark();
const files = {
  beat: await readFile(await writeBeat(join(folder, 'beat.wav'), 3)),
  song: await readFile(await writeSongAsWav(join(folder, 'song.wav'), 60)),
};
const clip = await readFile(await writeSongAsWav(join(folder, 'clip.wav'), 5));
await using service = await startService(join(folder, 'data'));

console.error('Opening the accounts');
const accounts = await Promise.all(
  Array.from({ length: accountCount }, (_, at) => openFreeAccount(service, `free${at + 1}`, files)),
);
await using payer = new Worker(new URL('paying-user.thread.ts', import.meta.url), {
  workerData: { url: service.anonymous.url, clip },
});
await once(payer, 'message');
async function timePayer(count: number): Promise<Report> {
  payer.postMessage(count);
  return ((await once(payer, 'message')) as [Report])[0];
}

console.error('Timing under one export');
const [ordinary, ordinaryShares] = await under(
  (signal) => exportAlbums(accounts[0]!, signal),
  () => pause(1000).then(() => withProcessorShares(() => timePayer(rounds))),
);

console.error('Timing under abuse');
const abuses = Object.entries(ABUSES).map(([name, abuse]) => ({ name, ...abuse, tally: new Tally() }));
const signs = abuses.flatMap(({ name, signs, tally }) =>
  signs.map((sign) => ({ name: `${name}: ${sign}`, count: () => tally.count(sign) })),
);
for (const { prepare, tally } of abuses) {
  if (prepare) await Promise.all(accounts.map((account) => prepare(account, tally)));
}
const { reports, missing, shares } = await under(
  (signal) => Promise.all(abuses.flatMap(({ run, tally }) => accounts.map((account) => run(account, tally, signal)))),
  async () => {
    await pause(RAMP_MS);
    const counts = signs.map(({ count }) => count());
    const missing = (): string[] => signs.filter(({ count }, at) => count() === counts[at]).map(({ name }) => name);
    const [reports, shares] = await withProcessorShares(async () => {
      const reports = [await timePayer(rounds)];
      // The service slows the abusers, so their longer cycles can outlast the rounds.
      while (missing().length > 0 && reports.length <= MAX_EXTRA_ROUNDS) reports.push(await timePayer(1));
      return reports;
    });
    return { reports, missing: missing(), shares };
  },
);

const abused = Object.fromEntries(
  MEASURES.map((measure) => [measure, reports.flatMap(({ samples }) => samples[measure])]),
) as Samples;
const payersTally = reports.at(-1)!;

console.log('\n| Who | Got | Was refused |\n|---|---|---|');
for (const { name, tally } of [...abuses, { name: 'The paying user', tally: payersTally }]) {
  console.log(`| ${name} | ${listCounts(tally.done)} | ${listCounts(tally.refused)} |`);
}
console.log('\n| Share of one core | One export | Under abuse |\n|---|---|---|');
const percent = (share = 0): string => `${Math.round(100 * share)}%`;
for (const [role, share] of shares)
  console.log(`| ${role} | ${percent(ordinaryShares.get(role))} | ${percent(share)} |`);
reportTimes(ordinary.samples, abused);
const faults = abuses.flatMap(({ tally }) => [...tally.faults]);
checkTarget("Nothing of the paying user's was refused", payersTally.refused.size === 0);
checkTarget(['Every abuse went on while they were timed', ...missing].join('; not '), missing.length === 0);
checkTarget(['Every share held, and gave Retry-After', ...faults].join('; but for '), faults.length === 0);
