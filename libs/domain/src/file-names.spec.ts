import * as fc from 'fast-check';
import { fileNameKey, outputFileName, safeFileName, withoutExtension } from './file-names.ts';

describe('safeFileName', () => {
  it.each(['Ø', '04 絆', '-x', 'a:b "c"%20', 'n'.repeat(250), "it's <live>?"])('keeps %s', (name) => {
    expect(safeFileName(name, '.flac')).toBe(`${name}.flac`);
  });

  it.each([
    ['../../up', '.._.._up'],
    ['AC/DC\\live', 'AC_DC_live'],
    ['two\r\nlines\0', 'two__lines_'],
    ['song\u202egpj', 'song_gpj'],
    ['..', 'untitled'],
    ['  ', 'untitled'],
  ])('turns %j into %s', (text, name) => {
    expect(safeFileName(text)).toBe(name);
  });

  it('always gives one well-formed path component of at most 255 bytes that ends in the suffix', () => {
    const anyText = fc.string({
      unit: fc.oneof(fc.string({ unit: 'binary', maxLength: 2 }), fc.constantFrom('/', '.', '\ud83d')),
      maxLength: 300,
      size: 'max',
    });
    fc.assert(
      fc.property(anyText, fc.constantFrom('', '.wav', ' (12)'), (text, suffix) => {
        const name = safeFileName(text, suffix);
        expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
        expect(name.isWellFormed() && name.endsWith(suffix)).toBe(true);
        expect(name).not.toMatch(/[/\0]|^\.*$/);
      }),
      { seed: 1 },
    );
  });
});

it.each([
  ['Song.mp3', 'Song'],
  ['a.b.FLAC', 'a.b'],
  ['clip.3gp', 'clip'],
  ['Op. 27', 'Op. 27'],
  ['Take 1.5', 'Take 1.5'],
  ['.hidden', '.hidden'],
])('%s without its extension is %s', (name, base) => {
  expect(withoutExtension(name)).toBe(base);
});

it('gives names that differ only in case or Unicode form the same key', () => {
  expect(fileNameKey('CAFE\u0301')).toBe(fileNameKey('café'));
});

it('names a stem after itself unless it has a custom name, and never doubles the extension', () => {
  const options = { format: 'mp3', output_names: { vocals: 'Lead/1', bass: 'Low.MP3' } } as const;
  const names = ['vocals', 'bass', 'drums'].map((stem) => outputFileName(options, stem));
  expect(names).toEqual(['Lead_1.mp3', 'Low.mp3', 'drums.mp3']);
});
