import { Readable } from 'node:stream';
import * as fc from 'fast-check';
import { decodeFile, peakLevel, signalToErrorDb, sine, syntheticSong } from '#testing/audio-fixtures';
import { hasTestData, testDataPath } from '#testing/test-data';
import { hiss, withGains, withOffset } from '../../test/faulty-tracks.ts';
import { repairTrack } from './repair-track.ts';
import { TrackMeter } from './track-meter.ts';
import { profileOf } from './track-profile.ts';

const RATE = 16_000;
const song = syntheticSong({ seconds: 2, sampleRate: RATE }).channels;
const frames = song[0].length;
const bass = sine(60, frames, RATE);

function* blocksOf(track, blockFrames) {
  for (let from = 0; from < track[0].length; from += blockFrames)
    yield track.map((samples) => samples.subarray(from, from + blockFrames));
}

function profile(track, { sampleRate = RATE, blockFrames = 5_000 } = {}) {
  const meter = new TrackMeter(sampleRate);
  for (const block of blocksOf(track, blockFrames)) meter.push(block);
  return profileOf(meter.finish());
}

async function repaired(track) {
  const shape = { channels: track.length, frames, sampleRate: RATE };
  const blocks = await Array.fromAsync(repairTrack(Readable.from(blocksOf(track, 5_000)), profile(track), shape));
  return track.map((_, side) => Float32Array.from(blocks.flatMap((block) => [...block[side]])));
}

const UNTOUCHED = { gains: [1, 1], removesOffset: false, warnings: [] };
const widened = ([left, right], width) =>
  [width, -width].map((sign) => left.map((sample, at) => (sample + right[at] + sign * (sample - right[at])) / 2));
const delayed = ([left, right], by) => [left, right.map((_, at) => right[at - by] ?? 0)];

it.each([
  ['a song', song],
  ['mono', [song[0]]],
  ['silence', withGains(song, [0, 0])],
  ['unrelated sides', [song[0], hiss(frames, 0.2)]],
  ['a quiet instrument alone on one side', [song[0], sine(1_000, frames, RATE, 0.05)]],
  ['one short sound on an otherwise silent side', [song[0], hiss(frames, 0.3).fill(0, 1_000)]],
  [
    'a very quiet song with a bang on one side',
    withOffset(withGains(song, [0.003, 0.003]), (side, at) =>
      side === 0 && at > 800 && at < 1_600 ? Math.sin(at) : 0,
    ),
  ],
  ['a widened song', widened(song, 4)],
  [
    'a centred voice over a bass in opposite phase',
    withOffset(withGains([bass, bass], [1, -1]), (_, at) => 0.1 * Math.sin(at / 2)),
  ],
  ['a fragment', withOffset(withGains(song, [1, -1]), () => 0.1).map((samples) => samples.subarray(0, 1_000))],
])('leaves %s as it is', (_, track) => {
  expect(profile(track)).toMatchObject(UNTOUCHED);
});

it.each([
  ['a reversed right side', withGains(song, [1, -1]), [1, -1]],
  ['a reversed left side', withGains(song, [-1, 1]), [1, -1]],
  ['a silent side', withGains(song, [0, 1]), [0, 1]],
  ['a side of faint noise', [song[0], hiss(frames, 0.02)], [1, 0]],
  ['a side that is weak and reversed', withGains(song, [1, -0.1]), [1, expect.closeTo(-10, 0)]],
])('finds %s, with or without an offset', (_, track, gains) => {
  expect(profile(track)).toMatchObject({ gains, removesOffset: false, warnings: [expect.any(String)] });
  expect(profile(withOffset(track, () => 0.3))).toMatchObject({ gains, removesOffset: true });
});

it.each([
  ['an offset', song, () => 0.1],
  ['opposite offsets', song, (side) => (side === 0 ? 0.2 : -0.2)],
  ['an offset in mono', [song[0]], () => -0.1],
  ['a drift with no mean', song, (side, at) => 0.1 * Math.cos((Math.PI * at) / frames + side * Math.PI)],
])('takes away %s from the first sample to the last', async (_, clean, offsetAt) => {
  const track = withOffset(clean, offsetAt);
  expect(profile(track).warnings).toEqual([expect.stringContaining('DC offset')]);
  const result = await repaired(track);
  expect(signalToErrorDb(clean, result)).toBeGreaterThan(40);
  expect(peakLevel(withOffset(result, (side, at) => -clean[side][at]))).toBeLessThan(0.01);
});

it('gives the level of the mono mix that a model hears, whatever the faults and however the blocks fall', () => {
  const tone = sine(1_000, RATE, RATE, 0.2);
  const gains = fc.constantFrom([1, 1], [1, -1], [-1, 1], [1, 0], [0, 1], [0.1, 1]);
  fc.assert(
    fc.property(gains, fc.constantFrom(0, 0.1), fc.integer({ min: 50, max: 20_000 }), (sides, offset, blockFrames) => {
      const { level } = profile(
        withOffset(withGains([tone, tone], sides), () => offset),
        { blockFrames },
      );
      expect(level).toEqual({ mean: expect.closeTo(0, 5), deviation: expect.closeTo(0.2 * Math.SQRT1_2, 3) });
    }),
    { seed: 1, numRuns: 25 },
  );
});

(hasTestData ? it : it.skip).each(['falcon-69', 'punk', 'zeppelin'])(
  'tells %s reversed from the same made wide',
  async (name) => {
    const { channels, sampleRate } = await decodeFile(testDataPath('multitrack', name, 'mixture.flac'));
    const mix = channels.map((samples) => samples.subarray(0, 5 * sampleRate));
    for (const track of [mix, widened(mix, 4), delayed(mix, 220), delayed(mix, 441)]) {
      expect(profile(track, { sampleRate })).toMatchObject(UNTOUCHED);
    }
    for (const track of [mix, widened(mix, 2)]) {
      expect(profile(withGains(track, [1, -1]), { sampleRate }).gains).toEqual([1, -1]);
    }
  },
);
