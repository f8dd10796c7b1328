import * as fc from 'fast-check';
import { FrameScores } from './frame-scores.ts';

const RATE = 1_000;

/** Stereo tones. `levels` has one for each second, and the last of them lasts half a second. */
function tones(step, levels) {
  const length = (levels.length - 0.5) * RATE;
  return [1, 1.3].map((side) =>
    Float32Array.from(
      { length },
      (_, at) => levels[Math.floor(at / RATE)] * Math.sin(step * side * at + at * at * 1e-4),
    ),
  );
}

function stem(step, levels, errors) {
  const [reference, error] = [tones(step, levels), tones(step + 0.7, errors)];
  return {
    reference,
    estimate: reference.map((samples, side) => samples.map((sample, at) => sample + error[side][at])),
  };
}

function score(stems, cuts = []) {
  const scores = new FrameScores({ stemCount: stems.length, sampleRate: RATE, channels: 2 });
  const edges = [...new Set([0, ...cuts, stems[0].reference[0].length])].sort((first, second) => first - second);
  for (const [index, to] of edges.slice(1).entries()) {
    const cut = (block) => block.map((samples) => samples.subarray(edges[index], to));
    scores.push(stems.map(({ reference, estimate }) => ({ reference: cut(reference), estimate: cut(estimate) })));
  }
  return scores.finish();
}

// The first rests in its second second and the other in its fifth, where its estimate is silent too.
const STEMS = [
  stem(0.2, [0.5, 0, 0.4, 0.1, 0.5, 0.3, 0.02, 0.5], [0.01, 0.02, 0.1, 0.2, 0.001, 0.05, 0.03, 0.0001]),
  stem(0.5, [0.2, 0.9, 0.3, 0.3, 0, 0.6, 0.1, 0.01], [0.1, 0.001, 0.03, 0.01, 0, 0.1, 0.2, 0.5]),
];
/** The median of the frames' SDR that `bss_eval` of museval 0.4.1 gives for them. */
const MUSEVAL = [12.037808, 15.560255];

it('gives the medians that museval gives, however the blocks fall', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 7_499 }), { maxLength: 6 }), (cuts) => {
      const { stems, countedFrames } = score(STEMS, cuts);
      expect(stems.map(({ musevalSdr }) => musevalSdr)).toEqual(MUSEVAL.map((sdr) => expect.closeTo(sdr, 5)));
      expect(countedFrames).toBe(5);
    }),
    { seed: 1, numRuns: 10 },
  );
});

it('scores the others beside a stem that never plays, and gives a silent estimate 0 dB', () => {
  const silence = tones(1, Array(8).fill(0));
  const { stems } = score([
    ...STEMS,
    { reference: silence, estimate: STEMS[0].estimate },
    { reference: STEMS[0].reference, estimate: silence },
  ]);
  expect(stems).toEqual([...score(STEMS).stems, { sdr: null, musevalSdr: null }, { sdr: 0, musevalSdr: 0 }]);
});

it('takes a clip under a second as one frame, and has no median where the stems never play together', () => {
  expect(score([stem(0.2, [0.5], [0.05])]).stems[0].musevalSdr).toBeCloseTo(20, 1);
  const { stems, countedFrames } = score([stem(0.2, [1, 0, 0], [0.1, 0, 0]), stem(0.5, [0, 1, 0], [0, 0, 0])]);
  expect(countedFrames).toBe(0);
  expect(stems).toEqual([
    { sdr: expect.closeTo(20, 1), musevalSdr: null },
    { sdr: 200, musevalSdr: null },
  ]);
});
