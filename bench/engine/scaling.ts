// Time must grow in step with a file's length, and memory not at all. Flags: --short MINUTES, --long MINUTES.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { beginBenchmark, checkTarget, measureSeparation, rounded, writeSongAsWav } from './support.ts';

const TOLERANCE = 1.1;

const { values } = parseArgs({
  options: { short: { type: 'string', default: '5' }, long: { type: 'string', default: '50' } },
});
const folder = beginBenchmark();

async function measure(
  minutes: number,
): Promise<{ minutes: number; seconds: number; megabytes: number; outsideInference: number }> {
  const { seconds, peakMegabytes, timings } = await measureSeparation(
    await writeSongAsWav(join(folder, 'song.wav'), minutes * 60),
    [],
  );
  return {
    minutes,
    seconds: rounded(seconds, 1),
    megabytes: Math.round(peakMegabytes),
    outsideInference: rounded(1 - timings.inference_seconds! / seconds, 3),
  };
}

// Fills the graph cache.
await measure(0.01);
const short = await measure(Number(values.short));
const long = await measure(Number(values.long));
console.table([short, long]);

const lengthRatio = long.minutes / short.minutes;
const timeRatio = long.seconds / short.seconds;
const memoryRatio = long.megabytes / short.megabytes;
checkTarget(
  `${rounded(lengthRatio)} times the length takes ${rounded(timeRatio)} times as long`,
  timeRatio <= lengthRatio * TOLERANCE,
);
checkTarget(`and ${rounded(memoryRatio)} times the memory`, memoryRatio <= TOLERANCE);
