import * as fc from 'fast-check';
import { playKitInto } from './playback.ts';

it('rebuilds the same audio wherever its blocks are cut', () => {
  const sampleRate = 100;
  const voices = new Map([
    [
      1,
      { sample: { lead_seconds: 0.05, length_seconds: 0.6, velocity: 100 }, audio: [new Float32Array(60).fill(0.5)] },
    ],
    [
      2,
      { sample: { lead_seconds: -0.2, length_seconds: 0.1, velocity: 50 }, audio: [new Float32Array(10).fill(0.25)] },
    ],
  ]);
  const hit = fc.record({
    time: fc.nat(299).map((n) => n / 100),
    cluster: fc.constantFrom(1, 2),
    label: fc.constantFrom('kick', 'hihat'),
    velocity: fc.constant(100),
  });
  const property = fc.property(fc.array(hit), fc.integer({ min: 1, max: 299 }), (unsorted, cut) => {
    const hits = unsorted.toSorted((a, b) => a.time - b.time);
    const play = (startFrame, frames) => {
      const block = [new Float32Array(frames)];
      playKitInto(block, { startFrame, sampleRate, gain: 1 }, hits, voices);
      return [...block[0]];
    };
    expect([...play(0, cut), ...play(cut, 300 - cut)]).toEqual(play(0, 300));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('stops a hi-hat at the next, unless that is suppressed, and plays a mono sample on every channel', () => {
  const sample = { lead_seconds: 0, length_seconds: 0.02, velocity: 100 };
  const voices = new Map(
    [1, 0].map((level, cluster) => [cluster, { sample, audio: [new Float32Array(10).fill(level)] }]),
  );
  const hits = [
    { time: 0, cluster: 0 },
    { time: 0.002, cluster: 1, suppressed: true },
    { time: 0.006, cluster: 1 },
  ];
  const block = [new Float32Array(7), new Float32Array(7)];
  const strokes = hits.map((hit) => ({ ...hit, label: 'hihat', velocity: 100 }));
  playKitInto(block, { startFrame: 0, sampleRate: 500, gain: 3 }, strokes, voices);
  expect(block.map((samples) => [...samples])).toEqual(Array(2).fill([3, 3, 3, 3, 2, 1, 0]));
});
