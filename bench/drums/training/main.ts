// Trains the drum classifier on synthesised recordings alone, and writes its weights into the engine's source.
import { writeFile } from 'node:fs/promises';
import { DRUM_LABELS } from '#domain';
import { BANDS, BandSpectrogram } from '../../../libs/audio/src/drums/detection/band-spectrogram.ts';
import {
  ANY_HIT,
  CONTEXT_COUNT,
  OUTPUTS,
  RecordingContext,
  sketchOf,
} from '../../../libs/audio/src/drums/detection/context-features.ts';
import {
  describeCandidate,
  FEATURE_COUNT,
  profileRecording,
} from '../../../libs/audio/src/drums/detection/hit-features.ts';
import { type Candidate, OnsetFinder } from '../../../libs/audio/src/drums/detection/onset-finder.ts';
import { Dice } from '../../../libs/audio/src/training/dice.ts';
import { createNoiseBank } from '../synthesis/noise-bank.ts';
import { synthesiseRecording } from '../synthesis/recording.ts';
import { type Example, Trainer } from './trainer.ts';

const RECORDINGS = 2000;
const MATCH_SECONDS = 0.04;

/** The classifier averages two members, each trained on recordings of its own. */
const member = Number(process.argv[2]);
if (member !== 0 && member !== 1) throw new Error('Give the member to train: 0 or 1.');
const dice = new Dice(-2 - member);
const spectrogram = await BandSpectrogram.create();
const banks = await Promise.all([0, 15, 40, 90].map(createNoiseBank));

interface Lesson {
  candidates: Candidate[];
  examples: Example[];
}

function prepareLesson(seed: number): Lesson[] {
  const { samples, hits } = synthesiseRecording(seed, seed % 10 === 0 ? 2 : 7, banks);
  const finder = new OnsetFinder(spectrogram, 1);
  finder.push([samples]);
  finder.finish();
  const { candidates } = finder;
  if (candidates.length === 0) return [];
  const profile = profileRecording(candidates);
  const examples = candidates.map((candidate) => {
    const features = new Float32Array(FEATURE_COUNT);
    describeCandidate(candidate, profile, features);
    return { features, targets: new Float32Array(OUTPUTS) };
  });
  for (const { time, label } of hits) {
    const gaps = candidates.map((candidate) => Math.abs(candidate.time - time));
    const nearest = gaps.indexOf(Math.min(...gaps));
    if (gaps[nearest]! > MATCH_SECONDS) continue;
    for (const output of [DRUM_LABELS.indexOf(label), ANY_HIT]) examples[nearest]!.targets[output] = 1;
  }
  return [{ candidates, examples }];
}

const NOISE = Float32Array.from({ length: 1 << 16 }, () => dice.bell(0.12));

/** Noise on every feature, and now and then some bands or a slice blanked, so that no one cue is relied on. */
function disturb(features: Float32Array): void {
  const offset = Math.floor(dice.next() * (NOISE.length - features.length));
  for (let at = 0; at < features.length; at++) features[at]! += NOISE[offset + at]!;
  if (dice.chance(0.3)) {
    const band = Math.floor(dice.next() * (BANDS - 2));
    for (let at = band; at < features.length; at += BANDS) features.fill(0, at, at + 3);
  }
  if (dice.chance(0.3)) {
    const at = BANDS * Math.floor((dice.next() * features.length) / BANDS);
    features.fill(0, at, at + BANDS);
  }
}

/** On real drums the first network errs more, and in the same way all through a recording. This imitates that. */
async function contextExamples({ candidates, examples }: Lesson, first: Trainer): Promise<Example[]> {
  const skew = Float32Array.from({ length: FEATURE_COUNT }, () => dice.bell(0.2));
  const skewed = examples.map(({ features }) => features.map((value, at) => value + skew[at]!));
  const confusion = Float32Array.from({ length: OUTPUTS * OUTPUTS }, () => dice.bell(0.8));
  const logits = (await first.predict(skewed)).map((values, index) =>
    values.map((logit, output) =>
      examples[index]!.targets.reduce(
        (sum, target, cause) => sum + target * confusion[cause * OUTPUTS + output]!,
        logit,
      ),
    ),
  );
  const context = new RecordingContext(candidates, logits, candidates.map(sketchOf));
  return examples.map(({ targets }, index) => ({ features: context.describe(index), targets }));
}

console.log(`Synthesising ${RECORDINGS} recordings`);
const lessons = Array.from({ length: RECORDINGS }, (_, index) => prepareLesson(member * RECORDINGS + index)).flat();

console.log('Training on single hits');
const first = new Trainer([FEATURE_COUNT, 128, 64, OUTPUTS], dice);
await first.fit(
  lessons.flatMap(({ examples }) => examples),
  10,
  disturb,
);

console.log('Training on hits in their recordings');
const inContext: Example[] = [];
for (const lesson of [...lessons, ...lessons]) inContext.push(...(await contextExamples(lesson, first)));
const second = new Trainer([CONTEXT_COUNT, 64, 32, OUTPUTS], dice);
await second.fit(inContext, 4);

const source = [
  '// Written by `npm run train:drums`, from synthesised drums alone.',
  "import type { StoredLayer } from '../network.ts';",
  `export const HIT_LAYERS: StoredLayer[] = ${JSON.stringify(first.store())};`,
  `export const CONTEXT_LAYERS: StoredLayer[] = ${JSON.stringify(second.store())};`,
];
const file = new URL(`../../../libs/audio/src/drums/detection/generated/member-${member}.ts`, import.meta.url);
await writeFile(file, `${source.join('\n')}\n`);
