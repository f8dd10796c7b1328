import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import * as fc from 'fast-check';
import { exportOptionsSchema, exportTrack, readLyrics } from '#audio';
import {
  decodeFile,
  energy,
  runFfmpeg,
  signalToErrorDb,
  sine,
  writeAudioFile,
  writeSong,
} from '#testing/audio-fixtures';
import { flashingGraphics, SCREEN, screenAt, tagsOf, zipOf } from '#testing/karaoke-fixtures';
import { hasTestData, testDataPath } from '#testing/test-data';
import { unzip } from '#testing/zip';
import { composeGraphics } from '../src/karaoke/graphics/compose-graphics.ts';
import { readBin } from '../src/karaoke/sources/karaoke-bin.ts';
import { stretchTime } from '../src/karaoke/stretch-time.ts';
import { useScratchPaths, withEachFfmpeg } from './workbench.ts';

const DETAILS = { disc: 'KX7', track: 3, artist: 'Zoë', title: 'Río 絆', genre: 'Pop' };
const GRAPHICS = flashingGraphics(1);
const path = useScratchPaths();
const file = async (name, bytes) => {
  const target = path(name);
  await writeFile(target, bytes);
  return target;
};

async function convert(source, options, { graphicsPath, ...request } = {}) {
  const scratchFolder = path();
  await mkdir(scratchFolder);
  return exportTrack({
    source: { path: source, fileName: basename(source), graphicsPath },
    options: exportOptionsSchema.parse(options),
    details: DETAILS,
    memberName: 'Río',
    scratchFolder,
    signal: new AbortController().signal,
    ...request,
  });
}

let wav;
let mp3;
let song;
let graphicsPath;
beforeAll(async () => {
  wav = await writeSong(path('song.wav'), { seconds: 1, peak: 1 });
  const tagged = ['-metadata', 'title=Old', '-metadata', 'composer=Kept', '-write_id3v1', '1'];
  mp3 = await writeSong(path('song.mp3'), { seconds: 1, ffmpegArguments: tagged });
  song = await decodeFile(wav);
  graphicsPath = await file('song.cdg', GRAPHICS);
});

describe('formats', () => {
  it.each(['flac', 'wavg'])('%s keeps every sample, even at full scale, and has the details', async (format) => {
    const { paths } = await convert(wav, { format }, { graphicsPath });
    expect(signalToErrorDb(song.channels, (await decodeFile(paths[0])).channels)).toBe(Infinity);
    expect(await tagsOf(paths[0])).toMatchObject({ title: 'Río 絆', artist: 'Zoë', track: '3', album: 'KX7' });
    expect(await Promise.all(paths.slice(1).map((cdg) => readFile(cdg)))).toEqual(format === 'wavg' ? [GRAPHICS] : []);
  });

  it('moves the key tag with the key, and keeps the tempo', async () => {
    const ffmpegArguments = ['-metadata', 'TKEY=Am', '-metadata', 'TBPM=96'];
    const source = await writeSong(path('keyed.mp3'), { seconds: 0.3, ffmpegArguments });
    const { paths } = await convert(source, { format: 'flac', key_semitones: 2 });
    expect(await tagsOf(paths[0])).toMatchObject({ initialkey: 'Bm', bpm: '96' });
  });

  it('retags an MP3 without touching its frames, through a ZIP and out again', async () => {
    const zipped = await convert(mp3, { format: 'mp3g-zip' }, { graphicsPath });
    const members = await unzip(await readFile(zipped.paths[0]));
    expect(Object.keys(members)).toEqual(['Río.mp3', 'Río.cdg']);
    const original = await readFile(mp3);
    const frames = original.subarray(original.indexOf(Buffer.of(0xff, 0xfb)), -128);
    expect(members['Río.mp3'].subarray(-frames.length).equals(frames)).toBe(true);

    const { paths, graphics } = await convert(zipped.paths[0], { format: 'mp3g' });
    expect([await readFile(paths[0]), await readFile(paths[1]), graphics]).toEqual([
      members['Río.mp3'],
      GRAPHICS,
      'source',
    ]);
    expect(await tagsOf(paths[0])).toMatchObject({ ...DETAILS, track: '3', composer: 'Kept' });
  });

  it('shows a title card, and says so, when there is nothing else to show', async () => {
    const { paths, graphics, warnings } = await convert(wav, { format: 'wavg' });
    const card = await readFile(paths[1]);
    expect([graphics, card.length, warnings]).toEqual(['title-card', 7200, [expect.stringContaining('title card')]]);
    expect(inkOf(await screenAt(card, 1), WHITE).count).toBeGreaterThan(100);
  });

  withEachFfmpeg(() => {
    const flashFrame = async (video) => {
      const grey = ['-vf', 'scale=1:1', '-vsync', '1', '-pix_fmt', 'gray', '-f', 'rawvideo', 'pipe:1'];
      const { stdout } = await runFfmpeg(['-i', `file:${video}`, ...grey]);
      return { flashAt: stdout.findIndex((level) => level > 128), frames: stdout.length };
    };
    /** Only an exact alignment reaches this ratio: the song has noise in it. */
    const expectOnTime = async (encoded) => {
      const { channels } = await decodeFile(encoded);
      const start = channels.map((samples) => samples.subarray(0, 44_100));
      expect(signalToErrorDb(song.channels, start)).toBeGreaterThan(18);
      return channels[0].length;
    };

    it('encodes MP3 with no delay against the graphics', async () => {
      expect(await expectOnTime((await convert(wav, { format: 'mp3g' }, { graphicsPath })).paths[0])).toBe(44_100);
    });

    it('renders graphics as video in time with the audio, and keeps the picture of a video', async () => {
      const [video] = (await convert(wav, { format: 'mp4' }, { graphicsPath })).paths;
      expect(await flashFrame(video)).toEqual({ flashAt: 15, frames: 30 });
      await expectOnTime(video);
      const again = await convert(video, { format: 'mp4', channels: 'mute-left' });
      expect([again.graphics, await flashFrame(again.paths[0])]).toEqual(['video', { flashAt: 15, frames: 30 }]);
      expect(await tagsOf(again.paths[0])).toMatchObject({ title: 'Río 絆' });
    });
  });
});

describe('BIN', () => {
  // Where each byte of a packet lies in a raw rip, as cdgtools documents it.
  const RAW = [
    0, 66, 125, 191, 100, 50, 150, 175, 8, 33, 58, 83, 108, 133, 158, 183, 16, 41, 25, 91, 116, 141, 166, 75,
  ];
  let cooked;
  beforeAll(
    async () => void (cooked = await readFile((await convert(wav, { format: 'bin' }, { graphicsPath })).paths[0])),
  );

  function rip(layout, order, sectors = cooked) {
    const bytes = Buffer.from(sectors);
    const subcode = Buffer.alloc(GRAPHICS.length, 0xc0);
    GRAPHICS.forEach((byte, at) => (subcode[layout === 'raw' ? at - (at % 24) + RAW[at % 24] : at] |= byte));
    for (let sector = 0; sector < 75; sector++) {
      if (order === 'big') bytes.subarray(sector * 2448, sector * 2448 + 2352).swap16();
      subcode.copy(bytes, sector * 2448 + 2352, sector * 96, sector * 96 + 96);
    }
    return file('disc.BIN', bytes);
  }

  it('is written as sectors of audio and subcode', async () => {
    expect(cooked.length).toBe(75 * 2448);
    expect(cooked.readInt16LE(2448 + 2)).toBe(song.channels[1][588] * 32_768);
    expect(cooked.subarray(2352, 2448)).toEqual(GRAPHICS.subarray(0, 96));
    const options = { format: 'bin', bin_output_byte_order: 'big' };
    const longer = await convert(wav, options, { graphicsPath: await file('a.cdg', flashingGraphics(2)) });
    const big = await readFile(longer.paths[0]);
    expect([big.length, big.readInt16BE(2450)]).toEqual([150 * 2448, cooked.readInt16LE(2450)]);
  });

  const inspect = async (bin, hints = {}) => {
    const { graphics, isBigEndian } = await readBin(await bin, hints, AbortSignal.any([]));
    return [GRAPHICS.equals(graphics), isBigEndian ? 'big' : 'little'];
  };

  it.each(['little', 'big'])('is recognised as %s-endian, cooked or raw, even if made from 8 bits', async (order) => {
    const eightBits = cooked.map((byte, at) => (at % 2 === 0 ? 0 : byte));
    for (const bin of [rip('cooked', order), rip('raw', order), rip('cooked', order, eightBits)]) {
      expect(await inspect(bin)).toEqual([true, order]);
    }
  });

  it('gives back every sample and packet', async () => {
    const { paths } = await convert(await rip('raw', 'big'), { format: 'wavg' });
    expect(signalToErrorDb(song.channels, (await decodeFile(paths[0])).channels)).toBe(Infinity);
    expect((await readFile(paths[1])).equals(GRAPHICS)).toBe(true);
  });

  it('is read as the options say', async () => {
    const hints = { bin_layout: 'cooked', bin_byte_order: 'little' };
    expect(await inspect(rip('raw', 'big'), hints)).toEqual([false, 'little']);
  });

  it('is told from other files of that name', async () => {
    await expect(convert(await file('a.bin', await readFile(wav)), {})).rejects.toThrow('not a karaoke BIN');
  });
});

describe('a ZIP', () => {
  const attempt = async (bytes, request) => convert(await file('a.zip', bytes), { format: 'mp3g' }, request);

  it('is paired past folders, letter case and what a Mac adds', async () => {
    const litter = { '__MACOSX/x/._Song.MP3': 'junk', 'x/._song.cdg': 'junk', '.DS_Store': 'junk', 'x/song.txt': 'hi' };
    const { paths } = await attempt(
      await zipOf({ ...litter, 'x/Song.MP3': await readFile(mp3), 'x/song.Cdg': GRAPHICS }),
    );
    expect(await readFile(paths[1])).toEqual(GRAPHICS);
  });

  it('is held to its limits, whatever it declares', async () => {
    const zipLimits = { maxEntries: 2, maxUnpackedBytes: 1e6 };
    await expect(attempt(await zipOf({ a: '', b: '', c: '' }), { zipLimits })).rejects.toThrow('3 entries');
    const bomb = await zipOf({ 'a.mp3': Buffer.alloc(2e6) });
    await expect(attempt(bomb, { zipLimits })).rejects.toThrow('unpacks to more than 1 MB');
    bomb.writeUInt32LE(1000, bomb.lastIndexOf('PK\x01\x02') + 24);
    await expect(attempt(bomb, { zipLimits })).rejects.toThrow('more than it declares');
  });

  it('is refused when damaged or in a proprietary format', async () => {
    const zip = await zipOf({ 'a.mp3': await readFile(mp3) });
    await expect(attempt(zip.subarray(0, 500))).rejects.toThrow('damaged or cut short');
    zip[zip.lastIndexOf('PK\x01\x02') + 16] ^= 1;
    await expect(attempt(zip)).rejects.toThrow('damaged or cut short');
    await expect(attempt(await zipOf({ '1.mp3': 'x', '1.MCG': 'x' }))).rejects.toThrow('MCG is not supported');
  });
});

describe('sound', () => {
  it.each([
    ['right-to-left', [1, 1]],
    ['left-to-right', [0, 0]],
    ['mute-left', [null, 1]],
    ['mute-right', [0, null]],
  ])('%s', async (channels, sides) => {
    const expected = sides.map((side) => song.channels[side] ?? new Float32Array(44_100));
    const { paths } = await convert(wav, { format: 'wav', channels });
    expect(signalToErrorDb(expected, (await decodeFile(paths[0])).channels)).toBe(Infinity);
  });

  /** From the first and last rising zero crossings. */
  function pitchOf(samples, sampleRate) {
    const crossings = [];
    samples.forEach((sample, at) => {
      if (samples[at - 1] < 0 && sample >= 0) crossings.push(at - sample / (sample - samples[at - 1]));
    });
    return ((crossings.length - 1) * sampleRate) / (crossings.at(-1) - crossings[0]);
  }

  it.each([-12, 1, 7])('changes the key by %i semitones, in tune, in length and in time', async (semitones) => {
    const [from, to, frames, notes] = [6_000, 30_000, 36_001, [55, 440]];
    const channels = notes.map((hertz) => sine(hertz, frames, 24_000).fill(0, 0, from).fill(0, to));
    const source = await writeAudioFile(path('notes.wav'), { sampleRate: 24_000, channels });
    const shifted = await decodeFile((await convert(source, { format: 'wav', key_semitones: semitones })).paths[0]);
    for (const [side, samples] of shifted.channels.entries()) {
      const cents = 1200 * Math.log2(pitchOf(samples.subarray(12_000, 24_000), 24_000) / notes[side]);
      expect(Math.abs(cents - 100 * semitones)).toBeLessThan(1);
    }
    const high = shifted.channels[1];
    const centre = high.reduce((sum, sample, frame) => sum + sample * sample * frame, 0) / energy([high]);
    expect(high.length).toBe(frames);
    expect(Math.abs(centre - (from + to) / 2) / 24_000).toBeLessThan(0.005);
  });

  it.each([0.5, 2])("stretches audio shorter than the library's delay to exactly %d of its length", async (ratio) => {
    const blocks = await Array.fromAsync(stretchTime([[sine(440, 7)]], { ratio, sampleRate: 4_000, channels: 1 }));
    expect(blocks.flat().map(({ length }) => length)).toEqual([Math.round(7 * ratio)]);
  });
});

const WHITE = [255, 255, 255];
const GOLD = [255, 187, 17];

function inkOf(screen, [red, green, blue]) {
  const ink = { count: 0, left: Infinity, right: -1, top: Infinity };
  for (let at = 0; at < screen.length; at += 3) {
    if (screen[at] !== red || screen[at + 1] !== green || screen[at + 2] !== blue) continue;
    const x = (at / 3) % SCREEN.width;
    if (ink.count++ === 0) ink.top = Math.floor(at / 3 / SCREEN.width);
    if (x < ink.left) ink.left = x;
    if (x > ink.right) ink.right = x;
  }
  return ink;
}

describe('graphics from lyrics', () => {
  const compose = (text, seconds = 12) => composeGraphics(readLyrics(Buffer.from(text)).lines, DETAILS, seconds);

  it('shows the card, then the line, and sweeps each word in its time', async () => {
    const { stream, warnings } = compose('[00:06.00]mmm <00:07.00><00:08.00>mmm<00:09.00>');
    expect([stream.length, warnings]).toEqual([12 * 7200, []]);
    const screens = await Promise.all([2, 5.99, 6.03, 7.02, 7.99, 9.02, 11.5].map((at) => screenAt(stream, at)));
    const [card, waiting, begun, first, rest, sung, after] = screens.map((screen) => [
      inkOf(screen, WHITE),
      inkOf(screen, GOLD),
    ]);
    const all = waiting[0].count;
    expect(inkOf(screens[0], [102, 221, 255]).count).toBeGreaterThan(200);
    expect(card[0].count).not.toBe(all);
    expect([waiting, first, rest, sung, after].map((inks) => inks.map(({ count }) => count / all))).toEqual([
      [1, 0],
      [0.5, 0.5],
      [0.5, 0.5],
      [0, 1],
      [0, 0],
    ]);
    expect(begun[1].left).toBe(waiting[0].left);
    expect(first[1].right).toBeLessThan(first[0].left);
  });

  it('draws accents, and names what the font lacks', async () => {
    const [plain, accented] = await Promise.all(
      ['nE', 'ñÉ'].map(async (text) => inkOf(await screenAt(compose(`[00:06.00]${text}`).stream, 5), WHITE)),
    );
    expect(accented.top).toBeLessThan(plain.top);
    expect(compose('[00:06.00]Łódź Việt Ψυχή Жизнь 노래 うた 歌').warnings).toEqual([]);
    expect(compose('[00:06.00]שיר').warnings).toEqual([expect.stringContaining('lacks ש י ר')]);
  });

  it('leaves nothing of a line under the one that replaces it', async () => {
    const lines = (first) => [first, 'b', 'c', 'd', 'e', 'f'].map((text, at) => `[00:0${3 + at}.00]${text}`).join('\n');
    const [wide, narrow] = await Promise.all(
      ['Wide jumpy Ñ line here', 'a'].map((first) => screenAt(compose(lines(first)).stream, 7.9)),
    );
    expect(wide.equals(narrow)).toBe(true);
  });

  it('keeps highlights within 50 ms at up to 25 letters a second', () => {
    const word = fc.stringMatching(/^[a-zA-ZÑé]{2,9}$/);
    const line = fc.record({
      words: fc.array(word, { minLength: 3, maxLength: 9 }),
      pace: fc.integer({ min: 4, max: 25 }),
      rest: fc.constantFrom(0, 0, 1, 6),
    });
    fc.assert(
      fc.property(fc.array(line, { minLength: 1, maxLength: 12 }), (song) => {
        let now = 5;
        const lines = song.map(({ words, pace, rest }) => {
          now += rest;
          return words.map((text) => ({
            text: `${text} `,
            startSeconds: now,
            endSeconds: (now += (text.length + 1) / pace),
          }));
        });
        expect(composeGraphics(lines, DETAILS, now + 1).lateSeconds).toBeLessThan(0.05);
      }),
      { seed: 10, numRuns: 25 },
    );
  });

  it('warns of lyrics that are too fast or too long', () => {
    const rush = Array.from({ length: 20 }, (_, at) => `[00:05.${10 + at}]many words in no time ${at}`).join('\n');
    expect(compose(`${rush}\n[90:00.00]late`, 30).warnings).toEqual([
      expect.stringContaining('cut there'),
      expect.stringContaining('late'),
    ]);
  });

  (hasTestData ? it : it.skip)('is on time throughout a real song', async () => {
    const { lines } = readLyrics(await readFile(testDataPath('songs/joshua-morin--on-the-run.ultrastar.txt')));
    const { lateSeconds, warnings } = composeGraphics(lines, DETAILS, 288);
    expect([lateSeconds < 0.05, warnings]).toEqual([true, []]);
  });
});
