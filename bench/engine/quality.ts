// Mean SDR over the stems of the multitrack songs that are not silent. Flags: --quality LIST|all.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Separator } from '#audio';
import { type Quality, separationOptionsSchema } from '#domain';
import { decodeFile, energy, signalToErrorDb } from '#testing/audio-fixtures';
import { testDataPath } from '#testing/test-data';
import { beginBenchmark, checkTarget, parseQualities, rounded } from './support.ts';

const MIN_SDR_DB: Record<Quality, number> = { fast: 9.8, balanced: 10.05, best: 10.17 };

const { values } = parseArgs({ options: { quality: { type: 'string', default: 'balanced' } } });
const outputDirectory = beginBenchmark();
await using separator = new Separator({ provider: 'cpu' });

for (const quality of parseQualities(values.quality)) {
  const table: Record<string, Record<string, number>> = {};
  const scores: number[] = [];
  for (const song of readdirSync(testDataPath('multitrack'))) {
    const inputPath = testDataPath('multitrack', song, 'mixture.flac');
    const options = separationOptionsSchema.parse({ quality });
    const { stems, gain } = await separator.separate({ inputPath, outputDirectory, options });
    for (const { name, path } of stems) {
      const reference = (await decodeFile(testDataPath('multitrack', song, `${name}.flac`))).channels;
      if (energy(reference) === 0) continue;
      const estimate = (await decodeFile(path)).channels.map((samples) => samples.map((sample) => sample / gain));
      const sdr = signalToErrorDb(reference, estimate);
      scores.push(sdr);
      (table[song] ??= {})[name] = rounded(sdr);
    }
  }
  const mean = scores.reduce((sum, score) => sum + score) / scores.length;
  console.table(table);
  console.log(`${quality}: mean SDR ${mean.toFixed(3)} dB over ${scores.length} stems`);
  checkTarget(`${quality}: at least ${MIN_SDR_DB[quality]} dB`, mean >= MIN_SDR_DB[quality]);
}
