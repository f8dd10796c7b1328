import * as fc from 'fast-check';
import { babble, drums, noise, PITCH_NAMES, sustainedChord, tune } from '#testing/synthetic-music';
import { MusicAnalyzer } from './music-analyzer.ts';

const NOTHING = { bpm: null, key: null };
const SONG = { bpm: 112, key: 'F# minor', seconds: 8 };
const FOUND = { bpm: expect.closeTo(112, 0), key: 'F# minor' };

async function analyze(channels, { sampleRate = 11_025, blockFrames = 32_768 } = {}) {
  const analyzer = await MusicAnalyzer.create(sampleRate);
  for (let start = 0; start < channels[0].length; start += blockFrames) {
    analyzer.push(channels.map((samples) => samples.subarray(start, start + blockFrames)));
  }
  return analyzer.finish();
}

function joined(...parts) {
  return new Float32Array(new Uint8Array(Buffer.concat(parts.map(({ buffer }) => Buffer.from(buffer)))).buffer);
}
const silence = (seconds) => new Float32Array(seconds * 11_025);

it('finds any key, at any tuning, and the tempo to half a beat a minute', async () => {
  const songs = fc.record({
    bpm: fc.integer({ min: 850, max: 1500 }).map((tenths) => tenths / 10),
    key: fc.tuple(fc.constantFrom(...PITCH_NAMES), fc.constantFrom('major', 'minor')).map((parts) => parts.join(' ')),
    cents: fc.integer({ min: -40, max: 40 }),
  });
  const property = fc.asyncProperty(songs, async (song) => {
    expect(await analyze([tune(song)])).toEqual({ bpm: expect.closeTo(song.bpm, 0), key: song.key });
  });
  await fc.assert(property, { seed: 1, numRuns: 8 });
});

it.each([8000, 44_100, 96_000])('gives the same answer at %i Hz', async (sampleRate) => {
  expect(await analyze([tune({ ...SONG, sampleRate })], { sampleRate })).toEqual(FOUND);
});

it('does not depend on how the stream is cut, and leaves it as it was', async () => {
  const sampleRate = 16_000;
  const samples = tune({ ...SONG, sampleRate });
  const before = Buffer.from(samples.slice().buffer);
  const whole = await analyze([samples], { sampleRate, blockFrames: samples.length });
  for (const blockFrames of [7, 4097]) expect(await analyze([samples], { sampleRate, blockFrames })).toEqual(whole);
  expect(before.equals(Buffer.from(samples.buffer))).toBe(true);
});

it.each([
  ['at -40 dB', (song) => [song.map((sample) => sample / 100)]],
  ['far over full scale', (song) => [song.map((sample) => sample * 1e9)]],
  ['with a constant offset', (song) => [song.map((sample) => sample + 0.5)]],
  ['on the right alone', (song) => [song.map(() => 0), song]],
  ['with one channel inverted', (song) => [song, song.map((sample) => -sample)]],
  ['between long silences', (song) => [joined(silence(30), song, silence(30))]],
])('hears a song %s', async (_, change) => {
  expect(await analyze(change(tune(SONG)))).toEqual(FOUND);
});

it('goes by most of a song, not by its opening', async () => {
  const opening = tune({ bpm: 95, key: 'A# major', seconds: 10 });
  expect(await analyze([joined(opening, tune({ ...SONG, seconds: 30 }))])).toEqual(FOUND);
});

it.each([
  ['no samples', () => silence(0)],
  ['silence', () => silence(15)],
  ['noise', () => noise()],
  ['speech', () => babble({ seconds: 20 })],
  ['two seconds of music', () => tune({ ...SONG, seconds: 2 })],
])('finds nothing in %s', async (_, make) => {
  expect(await analyze([make()])).toEqual(NOTHING);
});

it.each([90, 128, 150])('finds no key in drums at %i BPM', async (bpm) => {
  expect(await analyze([drums(bpm)])).toEqual({ bpm: expect.closeTo(bpm, 0), key: null });
});

it('finds no tempo in a held chord, though it starts, stops and beats', async () => {
  const chord = sustainedChord([45, 45.1, 48, 52]);
  expect(await analyze([joined(silence(1), chord, silence(1))])).toEqual({ bpm: null, key: 'A minor' });
});
