// Scores drum transcription on labelled recordings and measures how fast a pack is made.
import { parseArgs } from 'node:util';
import { beginBenchmark, checkTarget } from '../engine/support.ts';
import {
  alter,
  ALTERATIONS,
  type Outcome,
  printScores,
  SCORE_HEADING,
  transcribe,
  transcribeSongs,
} from './accuracy.ts';
import { DEVELOPMENT, labelledRecordings } from './recordings.ts';
import { measurePack } from './speed.ts';

const [SHORT_SECONDS, LONG_SECONDS] = [120, 600];

const { values: flags } = parseArgs({
  options: { altered: { type: 'boolean' }, separated: { type: 'boolean' }, speed: { type: 'boolean', default: true } },
  allowNegative: true,
});
const folder = beginBenchmark();
const recordings = labelledRecordings();

async function scoreEach(outcomeOf: (recording: (typeof recordings)[number]) => Promise<Outcome>): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const recording of recordings) outcomes.push(await outcomeOf(recording));
  return outcomes;
}

console.log(`F1 at 50 ms\n${SCORE_HEADING}`);
const outcomes = await scoreEach(transcribe);
for (const outcome of outcomes) printScores(outcome.name, [outcome]);
printScores(
  'development',
  outcomes.filter(({ name }) => DEVELOPMENT.includes(name)),
);
printScores(
  'held out',
  outcomes.filter(({ name }) => !DEVELOPMENT.includes(name)),
);
const scores = printScores('all', outcomes);
printScores('all, quick mode', await scoreEach((recording) => transcribe(recording, 'quick')));

for (const [title, alteration] of flags.altered ? Object.entries(ALTERATIONS) : []) {
  printScores(title, await scoreEach(async (recording) => transcribe(await alter(recording, alteration, folder))));
}
if (flags.separated) {
  const songs = await transcribeSongs(recordings, folder);
  printScores(`${songs.outcomes.length} separated songs`, songs.outcomes);
  console.log(`Hits in the same songs without their drums: ${songs.drumlessHits.join(', ')}`);
  checkTarget(
    'a song without drums gives an empty pack',
    songs.drumlessHits.every((count) => count === 0),
  );
}
checkTarget('onset F1 of 0.96', scores.onsets >= 0.96);
checkTarget('mean F1 of 0.75 for kick, snare and hi-hat', scores.mean >= 0.75);

if (flags.speed) {
  const short = await measurePack(recordings, SHORT_SECONDS, ['--mode', 'thorough'], folder);
  const long = await measurePack(recordings, LONG_SECONDS, ['--mode', 'thorough'], folder);
  await measurePack(recordings, LONG_SECONDS, ['--mode', 'quick'], folder);
  checkTarget('30 times real time', SHORT_SECONDS / short >= 30 && LONG_SECONDS / long >= 30);
  checkTarget(
    'ten minutes cost no more for each minute than two',
    long / LONG_SECONDS <= (1.1 * short) / SHORT_SECONDS,
  );
}
