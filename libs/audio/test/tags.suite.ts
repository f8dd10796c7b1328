import { readFile, writeFile } from 'node:fs/promises';
import { deflateSync } from 'node:zlib';
import * as fc from 'fast-check';
import { probeMedia, renderMix } from '#audio';
import { decodeFile, runFfmpeg, writeAudioFile, writeSong } from '#testing/audio-fixtures';
import { tune } from '#testing/synthetic-music';
import {
  bigEndian,
  bytesOf,
  chaptersOf,
  ffprobe,
  frame,
  id3v23,
  listTags,
  littleEndian,
  textFrame,
  utf16,
} from '#testing/tag-fixtures';
import { readFileTags, readTags } from '../src/input/read-tags.ts';
import { id3Tag } from '../src/tags/id3-tag.ts';
import { mp4UserData } from '../src/tags/mp4-items.ts';
import { flacBlocks } from '../src/tags/vorbis-comments.ts';

const { signal } = new AbortController();
const LYRICS = `Ø 絆 = ; # \\\n${'la la la\n'.repeat(9_000)}end`;
const GENRE = 'Techno (Peak Time / Driving)';
/** Makes a picture larger than an Ogg page. */
const FILLER = Buffer.alloc(70_000, 'filler');
const seratoCue = (index, milliseconds, name) =>
  bytesOf(
    'CUE\0',
    bigEndian(13 + name.length),
    [0, index],
    bigEndian(milliseconds),
    [0, 0xcc, 0, 0, 0, 0],
    `${name}\0`,
  );
const seratoMarkers = (...cues) =>
  bytesOf(
    [1, 1],
    bytesOf([1, 1], ...cues, [0])
      .toString('base64')
      .replace(/=/g, '')
      .replace(/.{72}(?=.)/g, '$&\n'),
  );
const SERATO = Buffer.concat([seratoMarkers(seratoCue(0, 100, 'In'), seratoCue(1, 700, 'Drop'))], 470);
const geob = (name, bytes) => frame('GEOB', [0], 'application/octet-stream\0\0', `${name}\0`, bytes);
const traktorCue = (name, type, milliseconds) =>
  bytesOf(
    littleEndian(1, name.length),
    Buffer.from(name, 'utf16le'),
    littleEndian(0, type),
    Buffer.from(Float64Array.of(milliseconds, 0).buffer),
    littleEndian(0, 0),
  );
const TRAKTOR_CUES = bytesOf(littleEndian(2), traktorCue('AutoGrid', 4, 50), traktorCue('Break', 0, 600));
const TRAKTOR = bytesOf(
  'DMRT',
  littleEndian(12 + TRAKTOR_CUES.length, 1),
  'PEUC',
  littleEndian(TRAKTOR_CUES.length, 0),
  TRAKTOR_CUES,
);
const chapter = (id, from, to, title) =>
  frame('CHAP', `${id}\0`, bigEndian(from, to, -1, -1), textFrame('TIT2', title));
const LONG_TITLE = 'Verse '.repeat(12).trim();

const ID3_LINES = [
  ...['TBPM=127.5', 'TKEY=F#m', 'TSRC=GBAYE0601498', 'TPE2=AC/DC', `TCON=${GENRE}`, 'TRCK=300/312', 'TDRC=2021-03-04'],
  ...['TPUB=Label', 'COMM==eng=Big room', 'COMM=Energy=eng=7', `USLT==deu=${LYRICS}`, 'TXXX=Mood Tag=a / b'],
  'WXXX=shop.example/1',
  'POPM=traktor@native-instruments.de=9 204/255',
];
const VORBIS_LINES = [
  ...['BPM=127.5', 'INITIALKEY=F#m', 'ISRC=GBAYE0601498', 'ALBUMARTIST=AC/DC', `GENRE=${GENRE}`, 'TRACKNUMBER=300/312'],
  ...[
    'DATE=2021-03-04',
    'LABEL=Label',
    'COMMENT=Big room',
    'ENERGY=7',
    `LYRICS=${LYRICS}`,
    'MOOD TAG=a / b',
    'RATING=80',
  ],
];
const freeform = (name, value) => `----:com.apple.iTunes:${name}=MP4FreeForm(b'${value}', <AtomDataType.UTF8: 1>)`;
const MP4_LINES = [
  ...[
    'tmpo=128',
    freeform('BPM', '127.5'),
    freeform('initialkey', 'F#m'),
    freeform('ISRC', 'GBAYE0601498'),
    'aART=AC/DC',
  ],
  ...[`©gen=${GENRE}`, 'trkn=(300, 312)', '©day=2021-03-04', '©cmt=Big room', `©lyr=${LYRICS}`, 'rate=80'],
];
const LINES = { mp3: ID3_LINES, wav: ID3_LINES, flac: VORBIS_LINES, ogg: VORBIS_LINES, m4a: MP4_LINES };

async function missingLines(file, lines) {
  const listing = await listTags(file);
  return lines.filter((line) => !listing.includes(`\n${line}\n`)).map((line) => line.slice(0, 80));
}

/** `everywhere` runs with each ffmpeg. `once` holds what ffmpeg has no part in. */
export function tagSuites({ path, stemOf }) {
  let audio, cover, backCover, tagged;

  async function mp3With(tag) {
    const file = path('dj.mp3');
    await writeFile(file, bytesOf(tag, audio));
    return file;
  }

  beforeAll(async () => {
    const bare = { seconds: 1, ffmpegArguments: ['-id3v2_version', '0'] };
    audio = await readFile(await writeSong(path('bare.mp3'), bare));
    const picture = async (codec) =>
      (await runFfmpeg(`-f lavfi -i testsrc=s=64x64 -frames:v 1 -c:v ${codec} -f image2pipe pipe:1`.split(' '))).stdout;
    [cover, backCover] = [await picture('png'), bytesOf(await picture('mjpeg'), FILLER)];
    const fields = { TIT2: 'Song', TBPM: '127.5', TKEY: 'F#m', TSRC: 'GBAYE0601498', TPE2: 'AC/DC', TCON: GENRE };
    const more = { TRCK: '300/312', TYER: '2021', TDAT: '0403', TPUB: 'Label', TSSE: 'Ripper 1.0', TLEN: '1000' };
    tagged = await mp3With(
      id3v23([
        ...Object.entries({ ...fields, ...more }).map(([id, text]) => textFrame(id, text)),
        ...[
          frame('COMM', [0], 'engEnergy\0', '7'),
          frame('COMM', [0], 'eng\0Big room'),
          frame('COMM', [0], 'engiTunNORM\0 00A'),
        ],
        frame('USLT', [1], 'deu', utf16('\0'), utf16(LYRICS)),
        ...[frame('TXXX', [0], 'Mood Tag\0a / b'), frame('TXXX', [0], 'replaygain_track_gain\0-9 dB')],
        frame('WXXX', [0], 'Mood Tag\0shop.example/1'),
        frame('POPM', 'traktor@native-instruments.de\0', [204], bigEndian(9)),
        ...[chapter('a', 0, 250, 'Intro'), chapter('b', 250, 1_000, LONG_TITLE)],
        ...[geob('Serato Markers2', SERATO), geob('Serato Overview', 'waveform'), frame('PRIV', 'TRAKTOR4\0', TRAKTOR)],
        ...[
          frame('APIC', [0], 'image/jpg\0', [3, 0], cover),
          frame('APIC', [0], 'image/jpeg\0', [4], 'Back\0', backCover),
        ],
      ]),
    );
  });

  const everywhere = () =>
    it.each(Object.keys(LINES))(
      "puts a DJ's tags in the standard fields of %s, and finds them there again",
      async (format) => {
        const { path: stem } = await stemOf(tagged, { format });
        expect(await missingLines(stem, LINES[format])).toEqual([]);
        expect(await listTags(stem)).not.toMatch(/replaygain|iTunNORM|Ripper|TLEN|Lavf/i);
        expect(await chaptersOf(stem)).toEqual([
          [0, 'Intro'],
          [0.25, LONG_TITLE],
        ]);
        const picture = await runFfmpeg(['-i', stem, ...'-map 0:v? -map 0:a -c copy -f framecrc pipe:1'.split(' ')]);
        if (format !== 'wav') expect(String(picture.stdout)).toMatch(new RegExp(`^[01],.* ${cover.length}, 0x`, 'm'));

        const { path: back } = await stemOf(stem, { format: 'mp3' });
        const kept = ID3_LINES.filter((line) => /^T[^X]/.test(line));
        expect(await missingLines(back, [...kept, 'TIT2=Song (Vocals) (Vocals)'])).toEqual([]);
        expect(await listTags(back)).toMatch(/^POPM=.* (196|204)\/255$[^]*^USLT==\w+=Ø 絆/m);
        expect((await chaptersOf(back)).map(([seconds]) => seconds)).toEqual([0, 0.25]);
        const bytes = await readFile(back);
        const isId3 = format === 'mp3' || format === 'wav';
        const wanted = [cover, backCover, geob('Serato Markers2', SERATO), TRAKTOR, 'Serato Overview'];
        expect(wanted.map((part) => bytes.includes(part))).toEqual([true, true, true, isId3, false]);
      },
    );

  function once() {
    it.each([
      ['wav', ['TBPM=120', 'TKEY=C#m']],
      ['mp3', ['TBPM=120', 'TKEY=C#m']],
      ['flac', ['BPM=120', 'INITIALKEY=C#m', 'KEY=C#m']],
      ['ogg', ['BPM=120', 'INITIALKEY=C#m']],
      ['m4a', ['tmpo=120', freeform('initialkey', 'C#m')]],
    ])('fills in the detected tempo and key in %s', async (format, lines) => {
      const song = {
        sampleRate: 44_100,
        channels: [tune({ bpm: 120, key: 'C# minor', seconds: 6, sampleRate: 44_100 })],
      };
      const input = await writeAudioFile(path('tune.flac'), song, { ffmpegArguments: ['-metadata', 'BPM=0'] });
      expect(await missingLines((await stemOf(input, { format })).path, lines)).toEqual([]);
    });

    it("keeps a shop's links and the rarer standard fields, also by way of M4A", async () => {
      const texts = { TOLY: 'Ira', TOFN: 'take 3.wav', TOWN: 'Me', TRSN: 'Radio 1', TPRO: '2020 Label', MVNM: 'Largo' };
      const links = ['WOAF', 'WOAS', 'WPUB', 'WCOM', 'WPAY', 'WCOP', 'WORS'].map((id) => [id, `shop.example/${id}`]);
      const input = await mp3With(
        id3v23([
          ...Object.entries(texts).map(([id, text]) => textFrame(id, text)),
          ...links.map(([id, url]) => frame(id, url)),
          frame('TXXX', [0], 'Work\0Suite'),
        ]),
      );
      const { path: m4a } = await stemOf(input, { format: 'm4a' });
      expect(await missingLines(m4a, ['©wrk=Suite', '©mvn=Largo'])).toEqual([]);
      const lines = [...Object.entries(texts), ...links, ['TXXX', 'Work=Suite']].map((pair) => pair.join('='));
      expect(await missingLines((await stemOf(m4a, { format: 'mp3' })).path, lines)).toEqual([]);
    });

    it("gives a mix the song's tags", async () => {
      const outputPath = path('mix.flac');
      await renderMix({ tracks: [{ ...(await stemOf(tagged)), gain: 1 }], outputPath, format: 'flac' });
      expect(await missingLines(outputPath, [...VORBIS_LINES, 'TITLE=Song (Mix)'])).toEqual([]);
      expect((await ffprobe(outputPath)).streams.map(({ tags }) => tags?.comment)).toEqual([
        undefined,
        'Cover (front)',
        'Cover (back)',
      ]);
    });

    it.each([
      [
        'Serato',
        geob('Serato Markers2', SERATO),
        [
          [0.1, 'In'],
          [0.7, 'Drop'],
        ],
      ],
      ['Traktor', frame('PRIV', 'TRAKTOR4\0', TRAKTOR), [[0.6, 'Break']]],
    ])("makes WAV cues of %s's hot cues", async (_, data, cues) => {
      expect(await chaptersOf((await stemOf(await mp3With(id3v23([data])))).path)).toEqual(cues);
    });

    it("moves chapters and Serato's cues and grid to a stretch, and leaves out what cannot be moved", async () => {
      const grid = (seconds) =>
        bytesOf([1, 0], bigEndian(1), Buffer.from(Float32Array.of(seconds, 120).buffer).swap32(), [0]);
      const input = await mp3With(
        bytesOf(
          id3v23([
            ...[chapter('a', 0, 250, 'Intro'), chapter('b', 250, 750, 'Verse'), chapter('c', 750, 1_000, 'End')],
            ...[
              geob('Serato Markers2', SERATO),
              geob('Serato BeatGrid', grid(0.25)),
              frame('PRIV', 'TRAKTOR4\0', TRAKTOR),
            ],
          ]),
        ),
      );
      const { path: stem, warnings } = await stemOf(input, { format: 'mp3', start_seconds: 0.5 });
      expect(await chaptersOf(stem)).toEqual([
        [0, 'Verse'],
        [0.25, 'End'],
      ]);
      const bytes = await readFile(stem);
      const parts = [bytesOf(seratoMarkers(seratoCue(1, 200, 'Drop')), [0]), grid(1.75), 'TRAKTOR4'];
      expect(parts.map((part) => bytes.includes(part))).toEqual([true, true, false]);
      expect(warnings).toEqual([expect.stringContaining('Traktor')]);
    });

    const title = textFrame('TIT2', 'ÿ'.repeat(100));
    const packed = deflateSync(title.subarray(10));
    it.each([
      ['unsynchronised', id3v23([bytesOf(title.toString('latin1').replaceAll('\xff', '\xff\0'))], { flags: 0x80 })],
      ['behind an extended header', id3v23([bigEndian(6), Buffer.alloc(6), title], { flags: 0x40 })],
      ['compressed', id3v23([bytesOf('TIT2', bigEndian(4 + packed.length), [0, 0x80], bigEndian(203), packed)])],
      ["with 2.3's sizes in 2.4", id3v23([title, textFrame('TALB', 'A')], { version: 4 })],
      ['beside a broken frame', id3v23([frame('CHAP', 'a\0', [1]), title])],
      ['in version 2.2', id3v23([bytesOf('TT2', [0, 0, 203], title.subarray(10))], { version: 2 })],
    ])('reads an ID3 title that is %s', async (_, tag) => {
      expect((await readFileTags(await mp3With(tag), signal)).tags.text.get('title')).toBe('ÿ'.repeat(100));
    });

    it.each([
      ['aiff', '-write_id3v2 1'],
      ['opus', '-c:a libopus'],
      ['wma', '-c:a wmav2'],
      ['wv', '-c:a wavpack'],
      ['mka', '-c:a flac'],
      ['mov', '-c:a aac'],
      ['avi', '-c:a pcm_s16le'],
      ['caf', '-c:a pcm_s16le'],
    ])('reads the tags of %s, whatever the file is called', async (extension, encoding) => {
      const ffmpegArguments = [...encoding.split(' '), '-metadata', 'title=Río 絆', '-metadata', 'artist=Zoë'];
      const file = path('misnamed.mp3');
      await writeFile(
        file,
        await readFile(await writeSong(path(`song.${extension}`), { seconds: 0.2, ffmpegArguments })),
      );
      expect(Object.fromEntries((await readFileTags(file, signal)).tags.text)).toEqual({
        title: 'Río 絆',
        artist: 'Zoë',
      });
    });

    it("takes no field of one format for another's that has the same name", async () => {
      const fields = { title: 'Song', NAME: 'Take 2', artist: 'Zoë', AUTHOR: 'Ann', bpm: '96', TEMPO: 'Moderate' };
      const ffmpegArguments = Object.entries(fields).flatMap(([name, value]) => ['-metadata', `${name}=${value}`]);
      const file = await writeSong(path('song.flac'), { seconds: 0.1, ffmpegArguments });
      expect(Object.fromEntries((await readFileTags(file, signal)).tags.text)).toEqual(fields);
    });

    it('invents no chapter title for an MP3 with stray padding behind its tag', async () => {
      const tag = bytesOf(id3v23([frame('CHAP', 'ch1\0', bigEndian(0, 500, -1, -1))]), Buffer.alloc(10));
      expect((await readFileTags(await mp3With(tag), signal)).tags.cues).toEqual([
        { seconds: 0, endSeconds: 0.5, title: '' },
      ]);
    });

    it('says so when a picture is too large for every format, and keeps the rest', async () => {
      const huge = frame('APIC', [0], 'image/jpeg\0', [3, 0], Buffer.concat([backCover], 17e6));
      const { path: stem, warnings } = await stemOf(await mp3With(id3v23([huge, textFrame('TALB', 'Kept')])), {
        format: 'flac',
      });
      expect([warnings, await missingLines(stem, ['ALBUM=Kept'])]).toEqual([
        [expect.stringContaining('too large')],
        [],
      ]);
      expect((await decodeFile(stem)).channels[0]).toHaveLength(44_100);
    });

    it('can write whatever it reads from a damaged tag', async () => {
      const media = { ...(await probeMedia(tagged, { maxDurationSeconds: 9 })), isStretch: true, startFrame: 100 };
      const small = await mp3With(
        id3v23([
          ...[
            textFrame('TBPM', '128'),
            textFrame('TRCK', '1/2'),
            chapter('a', 0, 250, 'Intro'),
            frame('POPM', 'a\0', [204], bigEndian(9)),
          ],
          ...[
            geob('Serato Markers2', SERATO.subarray(0, 80)),
            frame('PRIV', 'TRAKTOR4\0', TRAKTOR),
            frame('COMM', [0], 'eng\0Big'),
          ],
        ]),
      );
      const samples = [
        small,
        (await stemOf(small, { format: 'flac' })).path,
        (await stemOf(small, { format: 'ogg' })).path,
      ];
      const files = await Promise.all(samples.map(async (sample) => (await readFile(sample)).subarray(0, 6_000)));
      const changes = fc.array(fc.tuple(fc.nat(500), fc.constantFrom(0, 1, 0x39, 0x7f, 0xff)), { maxLength: 6 });
      const file = path('damaged');
      await fc.assert(
        fc.asyncProperty(fc.constantFrom(...files), changes, async (whole, damage) => {
          const bytes = Buffer.from(whole);
          // Damage to the opening would only hand the file to ffmpeg.
          for (const [at, byte] of damage) bytes[10 + at] = byte;
          await writeFile(file, bytes);
          const tags = await readTags(file, media, signal);
          const sizes = [id3Tag(tags, 3), flacBlocks(tags), mp4UserData(tags)].map(({ length }) => length);
          expect(Math.max(...sizes)).toBeLessThan(10_000);
        }),
        { seed: 1, numRuns: 150 },
      );
    });
  }
  return { everywhere, once };
}
