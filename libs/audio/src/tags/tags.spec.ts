import * as fc from 'fast-check';
import { parseMetadata } from './container-tags.ts';
import { tagsForStem, tagsOfSong, transposeKey } from './tags.ts';
import { timecodeAfter } from './timecode.ts';

it("reads any text of ffmpeg's as the value of its own tag", () => {
  const text = fc.string({ unit: fc.constantFrom('a', '1', '絆', '=', ';', '#', '\\', '\n', '[CHAPTER]') });
  const escape = (raw) => raw.replace(/[=;#\\\n]/g, '\\$&');
  fc.assert(
    fc.property(text, text, (title, artist) => {
      const metadata = `;FFMETADATA1\ntitle=${escape(title)}\nartist=${escape(artist)}\n`;
      expect(parseMetadata(metadata)).toEqual([new Map(Object.entries({ title, artist }))]);
    }),
    { seed: 1 },
  );
});

it.each(['Song', 'Song (Bass)', 'Vocals', undefined])("finds the title %s again in a stem's", (title) => {
  const song = { text: new Map(title && [['title', title]]) };
  expect(tagsOfSong(tagsForStem(song, 'vocals'))).toEqual(song);
});

it.each([
  ['Am', 2, 'Bm'],
  ['Bb', -11, 'B'],
  ['F# minor', 1, 'G minor'],
  ['8A', 2, '10A'],
  ['1d', -1, '6d'],
  ['dorian', 1, undefined],
])('moves the key %s by %i semitones to %s', (key, semitones, moved) => {
  expect(transposeKey(key, semitones)).toBe(moved);
});

it.each([
  [1_799, '00:00:59;29'],
  [1_800, '00:01:00;02'],
  [17_982, '00:10:00;00'],
  [107_892, '01:00:00;00'],
])('counts frame %i of drop-frame video as %s', (frames, text) => {
  expect(timecodeAfter({ frames, nominalRate: 30, framesPerSecond: 30 / 1.001, dropsFrames: true }, 0)).toBe(text);
});
