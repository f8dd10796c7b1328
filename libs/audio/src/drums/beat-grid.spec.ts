import * as fc from 'fast-check';
import { gridSteps, refineTempo } from './beat-grid.ts';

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
  expect(refineTempo(97.3, hits)).toBe(97.53);
});
