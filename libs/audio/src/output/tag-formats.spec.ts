import * as fc from 'fast-check';
import { parseMetadata } from '../input/read-tags.ts';
import { ffmpegMetadata } from './tag-formats.ts';

it('keeps any text as the value of its own tag', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '絆', '=', ';', '#', '\\', '\n', '[CHAPTER]') });
  fc.assert(
    fc.property(text, text, (title, artist) => {
      const tags = new Map(Object.entries({ title: `${title}.`, artist: `${artist}.` }));
      expect(parseMetadata(ffmpegMetadata(tags))).toEqual(tags);
    }),
    { seed: 1 },
  );
});
