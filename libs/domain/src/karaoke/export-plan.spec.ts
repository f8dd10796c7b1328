import * as fc from 'fast-check';
import {
  appendToIndex,
  csvRows,
  decodeText,
  detailsFromPath,
  exportOptionsSchema,
  parseMask,
  planExport,
  readSongIndex,
  sortPile,
} from './index.ts';

const RIO = { disc: 'KX7', track: 3, artist: 'Ana Sol', title: 'Rio' };
const SEED = { seed: 10, numRuns: 300 };
const plan = (tracks, options = {}, listed = []) => planExport(tracks, exportOptionsSchema.parse(options), listed);
const namesOf = (details, options, listed) =>
  plan(
    details.map((stated) => ({ path: 'in/song.wav', stated })),
    options,
    listed,
  ).map(({ name }) => name);
const utf8 = (text) => new TextEncoder().encode(text);

const awkward = fc.string({
  maxLength: 4,
  unit: fc.constantFrom(
    ...[
      '..',
      '.',
      '/',
      '\\',
      ' ',
      'CON',
      'nul',
      'COM',
      '1',
      'é',
      'e\u0301',
      'É',
      'a',
      'A',
      'σ',
      'ς',
      ':',
      '?',
      '\n',
      '\0',
    ],
    ...['"', '|', '#', ',', ';', '=', ' (2)', '.mp3', 'list.txt', '絆'.repeat(90), '\ud83c'],
  ),
});

describe('names', () => {
  it.each([
    ['D\\#_A_T', 'KX7/03_Ana Sol_Rio'],
    ['"Take "# - T', 'Take 03 - Rio'],
    ['/G//I x', 'Unknown/00001 x'],
    ['"A/T"T', 'A_TRio'],
    ['../T', '__/Rio'],
  ])('%s gives %s', (mask, name) => {
    expect(namesOf([RIO], { mask })).toEqual([name]);
  });

  it('pads numbers and never cuts them', () => {
    expect(namesOf([RIO, RIO], { start: 99, digits: 2 })).toEqual(['99', '100']);
    expect(namesOf([RIO], { start: 7 })).toEqual(['00007']);
    expect(namesOf([RIO], {})).toEqual(['song']);
  });

  it('replaces what Windows forbids with the chosen character', () => {
    const details = [
      { artist: 'R.E.M.', title: 'Why? <live>' },
      { artist: 'aux', title: 'Nul.v2' },
    ];
    expect(namesOf(details, { mask: 'A/T', replacement: '$' })).toEqual(['R.E.M$/Why$ $live$', 'aux$/Nul$.v2']);
  });

  it('keeps colliding names apart without taking a name that another track has', () => {
    const titles = ['Été', 'e\u0301te\u0301', 'Été (2)'].map((title) => ({ title }));
    expect(namesOf(titles, { mask: 'T' })).toEqual(['Été', 'été (3)', 'Été (2)']);
  });

  it('always gives distinct paths that Windows accepts and that stay inside the destination', () => {
    const details = fc.array(fc.record({ disc: awkward, artist: awkward, title: awkward }), { maxLength: 6 });
    const mask = fc.constantFrom('T', 'D/T', 'D\\A\\T', 'A.T', '../A/../T', '"C:"/T');
    fc.assert(
      fc.property(details, mask, fc.constantFrom('_', ' ', '1', '絆'), (tracks, mask, replacement) => {
        const planned = plan(
          tracks.map((stated) => ({ path: 'a.wav', stated })),
          { mask, replacement },
        );
        const files = planned.flatMap(({ files }) => files);
        for (const part of files.flatMap((file) => file.split('/'))) {
          expect(part).not.toMatch(/^$|[<>:"\\|?*\p{Cc}\p{Cs}]|^[. ]|[. ]$|^(con|nul|com1) *(\.|$)/iu);
          expect(utf8(part).length).toBeLessThanOrEqual(255);
        }
        const keys = [...files, 'list.txt'].map((file) => file.toUpperCase().normalize());
        expect(new Set(keys).size).toBe(keys.length);
        expect(keys.filter((key) => keys.some((other) => other.startsWith(`${key}/`)))).toEqual([]);
        for (const { name, files } of planned) expect(files).toEqual([`${name}.mp3`, `${name}.cdg`]);
      }),
      SEED,
    );
  });

  it.each([
    [{ mask: 'T "open' }, 'quote'],
    [{ mask: 'D/' }, 'without a file name'],
    [{ replacement: '/' }, 'one character'],
    [{ format: 'mcg' }, 'MCG is not supported'],
    [{ format: 'SuperCDG' }, 'SuperCDG is not supported'],
    [{ format: 'neo+g' }, 'Neo+G is not supported'],
    [{ index: 'ENGLISH.inx' }, 'CAVS ENGLISH.inx is not supported'],
  ])('refuses %j', (options, message) => {
    expect(exportOptionsSchema.safeParse(options).error.issues[0].message).toContain(message);
  });
});

describe('details from a name', () => {
  it.each([
    [
      'D-# - A - T',
      'x/SC81-05 - AC-DC - Hi - Live.MP3',
      { disc: 'SC81', track: 5, artist: 'AC-DC', title: 'Hi - Live' },
    ],
    ['D# T', 'SC810105 Rio.zip', { disc: 'SC8101', track: 5, title: 'Rio' }],
    ['G\\A\\T', '/music/Pop/Zoe\u0308/Op. 27.wav', { genre: 'Pop', artist: 'Zoë', title: 'Op. 27' }],
    ['# T', 'Rio.wav', undefined],
    ['TADGTADGTADG"!"', `${'a'.repeat(250)}.wav`, undefined],
  ])('%s reads %s', (mask, path, details) => {
    expect(detailsFromPath(parseMask(mask), path)).toEqual(details);
  });

  it('reads back what the same mask wrote', () => {
    const word = fc.stringMatching(/^[a-zé]{4,8}( [A-Z]{1,3})?$/);
    const details = fc.record({ disc: word, track: fc.nat(999), artist: word, title: word, genre: word });
    fc.assert(
      fc.property(details, fc.constantFrom('G/D\\#_A_T', 'I-D-# - A - T (G)'), (stated, mask) => {
        const [{ files }] = plan([{ path: 'a.wav', stated }], { mask });
        expect(detailsFromPath(parseMask(mask), files[0])).toEqual(stated);
      }),
      SEED,
    );
  });

  it('ranks stated details over the mask over tags, and an empty text clears one', () => {
    const track = {
      path: 'Ana - Rio.mp3',
      tags: { artist: 'x', genre: 'Pop', disc: 'y' },
      stated: { title: 'Mar', disc: '' },
    };
    expect(plan([track], { input_mask: 'A - T' })[0].details).toEqual({ artist: 'Ana', title: 'Mar', genre: 'Pop' });
  });
});

describe('the index', () => {
  it.each(['csv', 'list', 'juke'])('%s has one line of three values for a track, and knows it again', (index) => {
    const details = fc.array(fc.record({ artist: awkward, title: awkward }), { maxLength: 4 });
    fc.assert(
      fc.property(details, fc.constantFrom('_', '#'), (stated, replacement) => {
        const tracks = stated.map((details) => ({ path: 'a.wav', stated: details }));
        const first = plan(tracks, { index, replacement });
        const entries = first.map(({ entry }) => entry);
        const { bytes } = appendToIndex(readSongIndex(index), entries, replacement);
        const { text } = decodeText(bytes);
        const lines = text.split('\r\n').slice(index === 'csv' ? 1 : 0, -1);
        const rows = lines.map((line) =>
          index === 'csv' ? [...csvRows(line, ',')][0].cells : line.split(index === 'list' ? '|' : '#'),
        );
        expect(rows.map((cells) => cells.length)).toEqual(tracks.map(() => 3));
        if (index === 'csv') expect(rows.flat().join(';')).not.toMatch(/; *=/);

        const again = plan(tracks, { index, replacement }, readSongIndex(index, bytes).entries);
        expect(again.map(({ entry, isListed }) => [entry, isListed])).toEqual(entries.map((entry) => [entry, true]));
      }),
      { ...SEED, numRuns: 100 },
    );
  });

  it('continues the numbering at its width, and numbers another recording of a listed song anew', () => {
    const listed = [
      { index: '0041', title: 'Rio', artist: 'Ana Sol', origin: 'first' },
      { index: '0007', title: 'Mar', artist: '' },
    ];
    const tracks = ['second', 'first'].map((origin) => ({ path: 'a.wav', stated: RIO, origin }));
    expect(plan(tracks, { start: 1 }, listed).map(({ name }) => name)).toEqual(['0042', '0041']);
  });

  it('says when title and artist alone gave a track its number', () => {
    const listed = [{ index: '7', title: 'rio', artist: 'Ana Sol' }];
    expect(plan([{ path: 'a.wav', stated: RIO }], {}, listed)[0].warnings).toEqual([
      expect.stringContaining('keeps number 7'),
    ]);
  });

  it.each([
    ['latin1', '1|Café|x\n', 'Señor', 'latin1', '1|Café|x\n2|Señor|\n'],
    ['latin1', '1|Café|x', 'Жить', 'utf8', '\ufeff1|Café|x\r\n2|Жить|\r\n'],
    ['utf16le', '\ufeff1|Café|x\r\n', 'Жить', 'utf16le', '\ufeff1|Café|x\r\n2|Жить|\r\n'],
  ])('adds to a %s list %j', (encoding, before, title, encodingAfter, after) => {
    const index = readSongIndex('list', Buffer.from(before, encoding));
    const { bytes } = appendToIndex(index, [{ index: '2', title, artist: '' }], '_');
    expect(Buffer.from(bytes).toString(encodingAfter)).toBe(after);
  });

  it('reads a list whose cells are all quoted', () => {
    expect(readSongIndex('list', utf8('"07"|"12"" mix"|"Luz"')).entries).toEqual([
      { index: '07', title: '12" mix', artist: 'Luz' },
    ]);
  });

  it.each(['#start : 0000\n0001 Title   Artist\n', 'Rio|00001|Ana\n', 'A1|Rio|Ana\nA2|Mar|Luz\n'])(
    'will not add to a list of another layout: %j',
    (text) => expect(() => readSongIndex('list', utf8(text))).toThrow('index|title|artist'),
  );
});

it('sorts a pile into tracks, whatever the case, and names what is left over', () => {
  const paths = [
    'a/É.MP3',
    'a/e\u0301.Cdg',
    'a/._É.cdg',
    'b/É.cdg',
    'x.ogg',
    'x.ultrastar.txt',
    's/audio.ogg',
    '1.mp3',
    '1.MCG',
  ];
  const { tracks, strays } = sortPile([
    ...paths.map((path) => ({ path })),
    { path: 's/w.txt', audioFileName: 'audio.ogg' },
  ]);
  expect(tracks.map(({ audio, graphics, lyrics }) => [audio.path, graphics?.path, lyrics?.path])).toEqual([
    ['a/É.MP3', 'a/e\u0301.Cdg', undefined],
    ['x.ogg', undefined, 'x.ultrastar.txt'],
    ['s/audio.ogg', undefined, 's/w.txt'],
  ]);
  expect(strays.map(({ file, error }) => `${file.path}: ${error.message.slice(0, 8)}`)).toEqual([
    '1.mp3: MCG is n',
    '1.MCG: MCG is n',
    'b/É.cdg: No audio',
  ]);
});
