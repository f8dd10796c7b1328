import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { QUALITIES, type Quality } from '#domain';
import { runFfmpeg } from '#testing/audio-fixtures';
import { hasTestData, repositoryRoot, testDataPath } from '#testing/test-data';
import { type Measurement, measureScript } from './measure-command.ts';

const SONG = 'songs/karissa-hobbs--lets-go-fishin.ogg';

/** Prints the machine and returns a folder that is removed on exit. */
export function beginBenchmark(): string {
  if (!hasTestData) {
    console.error('This benchmark needs real audio. Set STEMHOUSE_TEST_DATA to its folder.');
    process.exit(1);
  }
  console.log(`${cpus()[0]?.model ?? 'Unknown CPU'}, ${availableParallelism()} cores, Node ${process.version}`);
  const folder = mkdtempSync(join(tmpdir(), 'stemhouse-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A comma-separated list of tiers, or `all`. */
export function parseQualities(list: string): readonly Quality[] {
  if (list === 'all') return QUALITIES;
  return list.split(',').map((name) => {
    const quality = QUALITIES.find((candidate) => candidate === name);
    if (!quality) throw new Error(`${name} is not one of ${QUALITIES.join(', ')} or all.`);
    return quality;
  });
}

/** The 133 s song as 16-bit WAV; with `seconds`, cut or looped to that length. */
export async function writeSongAsWav(path: string, seconds?: number): Promise<string> {
  const [loop, cut] = seconds
    ? [
        ['-stream_loop', '-1'],
        ['-t', String(seconds)],
      ]
    : [[], []];
  const plainWav = ['-ar', '44100', '-map_metadata', '-1', '-fflags', '+bitexact'];
  await runFfmpeg([...loop, '-i', testDataPath(SONG), ...cut, ...plainWav, path]);
  return path;
}

/** Measures the whole `stemhouse separate` command and removes its stems. */
export async function measureSeparation(
  input: string,
  flags: string[],
  checkout = repositoryRoot,
): Promise<Measurement & { timings: Record<string, number> }> {
  const output = `${input}.stems`;
  const args = ['separate', input, '--out', output, '--json', ...flags];
  const measurement = await measureScript(join(checkout, 'bin/stemhouse.js'), args);
  rmSync(output, { recursive: true });
  return { ...measurement, ...(JSON.parse(measurement.stdout) as { timings: Record<string, number> }) };
}

export const rounded = (value: number, digits = 2): number => Number(value.toFixed(digits));

/** Prints the verdict, and makes the benchmark fail if a target is missed. */
export function checkTarget(description: string, met: boolean): void {
  console.log(`${met ? 'met   ' : 'MISSED'} ${description}`);
  if (!met) process.exitCode = 1;
}
