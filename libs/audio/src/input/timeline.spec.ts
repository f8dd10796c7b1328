import * as fc from 'fast-check';
import { piecesOf, placeAudio } from './timeline.ts';
import { PictureClock, SoundClock } from './timestamps.ts';

const RATE = 48_000;
const PACKET = 960;
const SECONDS = PACKET / RATE;

function place(times, pictureSeconds = 0) {
  const clock = new SoundClock(0.008);
  for (const time of times) clock.push({ time, duration: SECONDS });
  const picture = new PictureClock();
  for (let time = 0; time < pictureSeconds; time++) picture.push({ time, duration: 1 });
  const frames = times.length * PACKET;
  const timing = { sampleRate: RATE, first: 0, end: frames, decodedFrames: frames, firstTime: times[0] };
  return placeAudio({ ...timing, jumps: clock.finish(), picture });
}

/** For each frame, the decoder's frame that it is, or -1 for silence. */
const spell = (pieces) =>
  [...pieces].flatMap(({ from, frames }) =>
    Array.from({ length: frames }, (_, at) => (from === undefined ? -1 : from + at)),
  );

it('puts every packet back in its place, whichever are lost, from timestamps in milliseconds', () => {
  const losses = fc.array(fc.nat(3), { maxLength: 60 });
  fc.assert(
    fc.property(losses, fc.double({ min: 0, max: 9, noNaN: true }), (lost, start) => {
      const skips = [0, ...lost, 0];
      let slot = -1;
      const slots = skips.map((skip) => (slot += 1 + skip));
      const { timeline, frames } = place(slots.map((at) => Math.round((start + at * SECONDS) * 1000) / 1000));
      const silences = skips.flatMap((skip, at) => (skip ? [{ at: at * PACKET, frames: skip * PACKET }] : []));
      expect([timeline.silences, frames]).toEqual([silences, (slot + 1) * PACKET]);
    }),
    { seed: 16 },
  );
});

it('puts no silence into audio whose timestamps only wobble or drift', () => {
  const wobble = fc.array(fc.integer({ min: 0, max: 30 }), { minLength: 200, maxLength: 200 });
  fc.assert(
    fc.property(wobble, fc.integer({ min: -5, max: 5 }), (lateness, driftPerMille) => {
      // Packets are stamped late at times, as by a busy recorder, but some are on time.
      const times = lateness.map(
        (ms, at) => at * SECONDS * (1 + driftPerMille / 1000) + (at % 4 === 3 ? 0 : ms / 1000),
      );
      expect(place(times).timeline.silences).toEqual([]);
    }),
    { seed: 16 },
  );
});

it.each([
  [59, 0, true],
  [61, 0, false],
  [300, 400, true],
  [700, 800, false],
])('takes %i s without sound, under %i s of picture, for a gap: %s', (gap, pictureSeconds, isFilled) => {
  const times = Array.from({ length: 50 }, (_, at) => at * SECONDS + (at < 25 ? 0 : gap));
  expect(place(times, pictureSeconds).frames).toBe(RATE * (isFilled ? 1 + gap : 1));
});

it('makes any stretch of just the frames that the whole has there', () => {
  const silences = fc.array(fc.record({ at: fc.integer({ min: 3, max: 40 }), frames: fc.integer({ min: 1, max: 9 }) }));
  fc.assert(
    fc.property(silences, fc.nat(50), fc.nat(50), (unsorted, start, frames) => {
      const timeline = { first: 3, end: 40, silences: unsorted.toSorted((one, other) => one.at - other.at) };
      const whole = spell(piecesOf(timeline, 0, Infinity));
      expect(whole.filter((frame) => frame >= 0)).toEqual(Array.from({ length: 37 }, (_, at) => 3 + at));
      expect(spell(piecesOf(timeline, start, frames))).toEqual(whole.slice(start, start + frames));
    }),
    { seed: 16 },
  );
});
