import * as fc from 'fast-check';
import { drumTempo, gridSteps } from './beat-grid.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });

it('keeps hits their distance apart on a grid that starts anywhere and drifts', () => {
  const strokes = fc.array(fc.record({ gap: fc.integer({ min: 1, max: 4 }), slip: between(-0.12, 0.12) }), {
    minLength: 80,
  });
  const property = fc.property(strokes, between(1, 2), between(0.996, 1.004), (played, start, drift) => {
    let step = start;
    const hits = played.map(({ gap, slip }) => ({ time: ((step += gap) + slip) * drift * 0.125, velocity: 100 }));
    const steps = gridSteps(hits, 120, 4);
    expect(steps.slice(1).map((value, index) => value - steps[index])).toEqual(played.slice(1).map(({ gap }) => gap));
  });
  fc.assert(property, { seed: 9, numRuns: 30 });
});

it('refines a tempo to a hundredth', () => {
  const hits = Array.from({ length: 200 }, (_, eighth) => ({ time: 0.3 + (eighth * 30) / 97.53, velocity: 100 }));
  expect(drumTempo(97.3, hits)).toBe(97.53);
});

const eighths = (bpm, count) =>
  Array.from({ length: count }, (_, at) => ({
    time: (at * 30) / bpm,
    velocity: 100,
    label: at % 4 === 2 ? 'snare' : 'kick',
  }));

it.each([
  [174, 87, 64],
  [87, 87, 64],
  [140, null, 8],
  [174, null, 8],
])('finds %d BPM from a pulse of %p and %d eighths with a backbeat', (bpm, pulse, count) => {
  expect(drumTempo(pulse, eighths(bpm, count))).toBe(bpm);
});

it('finds no tempo in a few hits, or in uneven ones', () => {
  const uneven = [0, 0.2, 0.51, 0.97, 1.22, 1.93, 2.2].map((time) => ({ time, velocity: 100 }));
  expect([drumTempo(null, eighths(120, 3)), drumTempo(null, uneven)]).toEqual([null, null]);
});
