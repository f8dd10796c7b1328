// The recipe of the bundled drum_parts: main.ts WORK_FOLDER [--resume]. It ends by replacing models/drum_parts.
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { parseArgs } from 'node:util';
import { MANIFEST_FILE_NAME, trainModel } from '#audio';
import { stopSignal } from '../../../apps/cli/src/stop-signal.ts';
import { TrainingLog } from '../../../apps/cli/src/train/training-log.ts';
import { RealFft } from '../../../libs/audio/src/dsp/real-fft.ts';
import type { Label } from '../../../libs/audio/src/training/export-model.ts';
import type { Song } from '../../../libs/audio/src/training/spectrum-store.ts';
import { createNoiseBank } from '../synthesis/noise-bank.ts';
import { PARTS } from './hybrid-kit.ts';
import { soundfontHits } from './soundfont-hits.ts';
import { recordTake } from './takes.ts';

const STEPS = 2_800;
const [TAKES, HELD_OUT_TAKES] = [1_500, 100];
const FIRST_HELD_OUT_SEED = 1_000_000;

const LABEL: Label = {
  id: 'drum_parts',
  name: 'Drum parts',
  input: 'drums',
  // What no mask accounts for, such as an offset, does least harm in the loudest and lowest part.
  rest: 'kick',
  words: {
    kick: ['kick drum', 'bass drum'],
    snare: ['snare drum'],
    toms: ['tom', 'tom-toms'],
    hihat: ['hi-hat', 'hats'],
    cymbals: ['cymbal', 'ride', 'crash'],
  },
  licence: 'MIT',
  notes: 'Trained on synthesised drums and on samples of FluidR3_GM and MuseScore General, which LICENSE credits.',
};

const { values, positionals } = parseArgs({ allowPositionals: true, options: { resume: { type: 'boolean' } } });
const [work] = positionals;
if (work === undefined) throw new Error('Give a folder to work in. It needs 2 GB.');

const sources = {
  hits: await soundfontHits(work),
  banks: await Promise.all([0, 15, 40, 90].map(createNoiseBank)),
  fft: await RealFft.create(2 ** 16),
};

/** Each has a kit of its own. They go to the trainer as they are made, since files of them would take 4 GB. */
const takes = (prefix: string, firstSeed: number, count: number): Song[] =>
  Array.from({ length: count }, (_, index) => ({
    name: `${prefix}-${index}`,
    identity: `take ${firstSeed + index}`,
    open() {
      const tracks = recordTake(firstSeed + index, sources);
      return Promise.resolve({ channels: 1, frames: tracks[0]!.length, sources: Readable.from([tracks]) });
    },
  }));

const heldOut = takes('held-out', FIRST_HELD_OUT_SEED, HELD_OUT_TAKES);
const folder = join(work, 'model');
const { step } = await trainModel({
  songs: [...takes('take', 0, TAKES), ...heldOut],
  holdOut: heldOut.map(({ name }) => name),
  settings: { network: 'dilated', stems: [...PARTS], exhaustive: true },
  label: LABEL,
  folder,
  cacheFolder: join(work, 'spectra'),
  resume: values.resume,
  steps: STEPS,
  provider: 'cpu',
  threads: 1,
  signal: stopSignal(),
  onEvent: new TrainingLog().report,
});
if (step === STEPS) {
  for (const name of [`${LABEL.id}.onnx`, MANIFEST_FILE_NAME]) {
    await copyFile(join(folder, name), new URL(`../../../models/${LABEL.id}/${name}`, import.meta.url));
  }
}
