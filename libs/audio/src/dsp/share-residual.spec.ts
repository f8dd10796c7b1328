import { energy, signalToErrorDb, sine } from '#testing/audio-fixtures';
import { createResidualSharer } from './share-residual.ts';

it('gives what the stems lack to the stem that it sounds like, and nothing to a silent one', async () => {
  const length = 20_000;
  const [low, high] = [sine(200, length), sine(5_000, length)];
  const stems = [low.map((sample) => 0.8 * sample), high.map((sample) => 1.1 * sample), new Float32Array(length)];
  (await createResidualSharer(length))([low.map((sample, index) => sample + high[index])], stems);
  expect(signalToErrorDb([low, high], stems.slice(0, 2))).toBeGreaterThan(40);
  expect(energy([stems[2]])).toBe(0);
});
