// Mean SDR over the stems of the multitrack songs that are not silent. Flags: --quality LIST|all.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Quality } from '#domain';
import { repositoryRoot, testDataPath } from '#testing/test-data';
import { exitOf } from './measure-command.ts';
import { beginBenchmark, checkTarget, parseQualities } from './support.ts';

const MIN_SDR_DB: Record<Quality, number> = { fast: 9.8, balanced: 10.05, best: 10.17 };

const { values } = parseArgs({ options: { quality: { type: 'string', default: 'balanced' } } });
beginBenchmark();

for (const quality of parseQualities(values.quality)) {
  const floor = String(MIN_SDR_DB[quality]);
  const flags = ['--model', 'htdemucs', '--quality', quality, '--min-sdr', floor];
  const command = [join(repositoryRoot, 'bin/stemhouse.js'), 'evaluate', testDataPath('multitrack'), ...flags];
  checkTarget(
    `${quality}: at least ${floor} dB`,
    (await exitOf(spawn(process.execPath, command, { stdio: 'inherit' }))) === 0,
  );
}
