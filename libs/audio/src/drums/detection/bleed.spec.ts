import { sine } from '#testing/audio-fixtures';
import { SongLevel } from './bleed.ts';

it.each([0, 0.1])('gives the level of a quiet song over an offset of %d', (offset) => {
  const song = [offset, -offset].map((by) => sine(100, 10_000, 8_000, 0.01).map((sample) => sample + by));
  const level = new SongLevel(8_000, 1);
  for (let from = 0; from < 10_000; from += 1_001)
    level.push(song.map((samples) => samples.subarray(from, from + 1_001)));
  expect([level.at(0), level.at(1.7)]).toEqual([expect.closeTo(-43, 1), expect.closeTo(-46, 1)]);
});
