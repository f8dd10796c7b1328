import * as fc from 'fast-check';
import { csvLine, csvRows, decodeText, matchSheet, readDetailsSheet, readLyrics } from './index.ts';

const utf8 = (text) => Buffer.from(text);
const timesOf = (text) =>
  readLyrics(utf8(text)).lines.map((line) =>
    line.map(({ text, startSeconds, endSeconds }) => [text, +startSeconds.toFixed(3), +endSeconds.toFixed(3)]),
  );

describe('decodeText', () => {
  const TEXT = '[00:01.00]Señor café\r\n';
  it.each([
    ['UTF-8 with a mark', utf8(`\ufeff${TEXT}`)],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ])('reads %s', (_, bytes) => {
    expect(decodeText(bytes, 'cp1251')).toMatchObject({ text: TEXT, warnings: [] });
  });

  it('reads Western text with a warning, and asks for any other code page', () => {
    const western = decodeText(Buffer.from('It\x92s caf\xe9\nwei\xdf\x85', 'latin1'));
    expect(western).toMatchObject({ text: 'It’s café\nweiß…', warnings: [expect.stringContaining('windows-1252')] });
    const russian = Buffer.from('a\n\xcf\xf0\xe8\xe2\xe5\xf2', 'latin1');
    expect(() => decodeText(russian)).toThrow(/Line 2.*Name its encoding/);
    expect(decodeText(russian, '1251').text).toBe('a\nПривет');
  });

  it('does not garble UTF-8 for one stray byte', () => {
    expect(() => decodeText(Buffer.concat([utf8('río\n'), Buffer.of(0xe9)]))).toThrow('Line 2 is not UTF-8');
  });
});

describe('lyrics', () => {
  it('reads LRC with repeats, an offset and end marks', () => {
    expect(timesOf('[offset:+500]\n[00:10.5][1:00]la  la\n[00:12:25]\n[00:20,00]oh\n[00:21.000]')).toEqual([
      [['la la', 10, 11.75]],
      [['oh', 19.5, 20.5]],
      [['la la', 59.5, 61.46]],
    ]);
  });

  it('reads word times', () => {
    expect(timesOf('[00:01.00] <00:01.50> El <00:02.00>ri\u0301<00:02.25>o <00:03.00>')).toEqual([
      [
        ['El ', 1.5, 2],
        ['rí', 2, 2.25],
        ['o', 2.25, 3],
      ],
    ]);
  });

  const SONG =
    '#TITLE:Río\n#BPM:150,0\n#GAP:1000\n: 0 2 0 El\n* 4 2 -1  rí\n: 6 1 0 o\n: 7 3 0 ~\n- 12 20\nF 22 1 0 va\nE\nx';
  it.each([
    ['as it is', SONG],
    ['with relative beats', `#RELATIVE:YES\n${SONG.replace('F 22', 'F 2')}`],
    ['with every line padded', SONG.replace(/$/gm, '  ')],
    ['as a duet in unison', SONG.replace(/(: 0.*va\n)/s, 'P1\n$1P2\n$1')],
  ])('reads UltraStar %s', (_, text) => {
    expect(timesOf(text)).toEqual([
      [
        ['El ', 1, 1.2],
        ['rí', 1.4, 1.6],
        ['o', 1.6, 2],
      ],
      [['va', 3.2, 3.3]],
    ]);
  });

  it('follows the encoding that an UltraStar file names', () => {
    const bytes = Buffer.from('#ENCODING:CP1250\n#TITLE:\xa3\xf3d\x9f\n#BPM:100\n: 0 1 0 a', 'latin1');
    expect(readLyrics(bytes)).toMatchObject({ details: { title: 'Łódź' }, warnings: [] });
  });

  it.each([
    ['just words', 'No timed lyrics'],
    ['[00:01.00]a\n[00:0x.00]b', 'Line 2'],
    [': 0 1 0 a', '#BPM'],
    ['#BPM:100\n: 0 1 0 a\nB 4 200', 'Line 3'],
    [`${'[0:1]'.repeat(300)}a\n`.repeat(30), 'repeats'],
  ])('refuses bad lyrics %#', (text, message) => {
    expect(() => readLyrics(utf8(text))).toThrow(message);
  });

  it('gives ordered, finite times or a clear error for any text', () => {
    const unit = fc.constantFrom(
      '[00:01.5]',
      '[9:59]',
      '<00:03.00>',
      '<0:0>',
      'la ',
      ' ',
      '\n',
      '[',
      '[offset:9000]',
      '\n#BPM:9\n',
      ': 4 2 0 ',
      '- 3',
    );
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 14 }), (text) => {
        let lines;
        try {
          lines = readLyrics(utf8(text)).lines;
        } catch (error) {
          return error.code === 'unreadable_text';
        }
        const times = lines.map((line) => line.flatMap(({ startSeconds, endSeconds }) => [startSeconds, endSeconds]));
        return times.every((line) => line.every((time, at) => Number.isFinite(time) && time >= (line[at - 1] ?? 0)));
      }),
      { seed: 10, numRuns: 1000 },
    );
  });
});

describe('a sheet of details', () => {
  it('reads back any cells', () => {
    const cell = fc.string({ unit: fc.constantFrom('a', '"', ',', ';', '\n', '\r\n', ' ') }).map((text) => `<${text}>`);
    fc.assert(
      fc.property(fc.array(fc.array(cell, { minLength: 1 })), fc.constantFrom(',', ';', '\t'), (rows, separator) => {
        const text = rows.map((cells) => csvLine(cells, separator)).join('\r\n');
        expect([...csvRows(text, separator)].map(({ cells }) => cells)).toEqual(rows);
      }),
      { seed: 10 },
    );
  });

  it('takes semicolons, a title above the headings, and rows by file or by disc and track', () => {
    const sheet = readDetailsSheet(
      utf8(
        'My songs\n;;\nFile Name;Disc ID;Track #;Song\nC:\\k\\b\\RIO.cdg;;3,0;"B; b"\nrio;;;Any\n;kx7;04;Mar, mar\ngone.mp3;;;x',
      ),
    );
    const tracks = [
      { path: '/k/a/Rio.mp3', details: {} },
      { path: '/k/b/Rio.mp3', details: {} },
      { path: 'x.bin', details: { disc: 'KX7', track: 4 } },
    ];
    const { details, warnings } = matchSheet(sheet, tracks);
    expect(details.map(({ title }) => title)).toEqual(['Any', 'B; b', 'Mar, mar']);
    expect([details[1].track, warnings]).toEqual([3, ['No track took line 7.']]);
  });

  it.each([
    ['a,b\n1,2', 'No row of headings'],
    ['file,title\na.mp3,Hello, Dolly', 'Line 2 has more cells'],
    ['file,track\n\na.mp3,three', 'Line 3: the track "three"'],
    ['file,title\na.mp3,"open\nb.mp3,x', 'Line 2 has a quote'],
  ])('refuses %j', (text, message) => {
    expect(() => readDetailsSheet(utf8(text))).toThrow(message);
  });
});
