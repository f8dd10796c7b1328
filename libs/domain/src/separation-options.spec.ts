import { nearestSampleRate } from './encoding-limits.ts';
import { assertOptionsFit, passCount, separationOptionsSchema, stemNames } from './separation-options.ts';

const parse = (options) => separationOptionsSchema.parse(options);
const CD = { sampleRate: 44_100, channels: 2 };

it('defaults to four balanced WAV stems', () => {
  expect(parse({})).toEqual({ stems: 4, format: 'wav', quality: 'balanced' });
});

it.each([
  { stems: 3 },
  { overlap: 0.9 },
  { shifts: 0 },
  { bit_depth: 8 },
  { output_names: { '../kazoo': 'x' } },
  { output_names: { bass: ' ' } },
  { extra: 1 },
])('rejects %j', (options) => {
  expect(separationOptionsSchema.safeParse(options).success).toBe(false);
});

it.each([
  [{}, 1],
  [{ quality: 'fast' }, 1],
  [{ quality: 'best' }, 2],
  [{ quality: 'best', shifts: 1 }, 1],
  [{ overlap: 0.33 }, 1],
  [{ overlap: 0.5 }, 2],
  [{ overlap: 0.75, shifts: 3 }, 12],
])('%j costs %i passes', (options, passes) => {
  expect(passCount(parse(options))).toBe(passes);
});

it('lists the delivered stems', () => {
  expect(stemNames(parse({ stems: 2 }))).toEqual(['vocals', 'instrumental']);
  expect(stemNames(parse({ single_stem: 'instrumental' }))).toEqual(['instrumental']);
});

it.each([
  [{ bitrate_kbps: 128 }, CD, 'not to wav'],
  [{ format: 'mp3', bit_depth: 24 }, CD, 'not to mp3'],
  [{ format: 'flac', bit_depth: 32 }, CD, '16 or 24'],
  [{ normalization_threshold: 0.5, amplification_threshold: 0.6 }, CD, 'above the normalization'],
  [{ stems: 2, output_names: { drums: 'Kit' } }, CD, 'the stems are: vocals, instrumental'],
  [{ output_names: { drums: 'BASS' } }, CD, 'same file name'],
  [{ format: 'mp3', sample_rate: 96_000 }, CD, 'Try 48000 Hz'],
  [{ format: 'mp3', bitrate_kbps: 100 }, CD, '96, 112'],
  [{ format: 'mp3', bitrate_kbps: 320 }, { sampleRate: 8_000, channels: 1 }, 'Mono mp3 at 8000 Hz cannot have 320'],
  [{ format: 'ogg', bitrate_kbps: 320 }, { sampleRate: 44_100, channels: 1 }, '32 to 240'],
  [{ format: 'ogg', bitrate_kbps: 192 }, { sampleRate: 96_000, channels: 2 }, 'Leave the bitrate out'],
])('refuses %j for %j', (options, input, reason) => {
  expect(() => assertOptionsFit(parse(options), input)).toThrow(
    expect.objectContaining({ code: 'unsupported_option', message: expect.stringContaining(reason) }),
  );
});

it('judges a bitrate by the stems, not by the input', () => {
  const options = parse({ format: 'mp3', bitrate_kbps: 320, sample_rate: 44_100 });
  expect(() => assertOptionsFit(options, { sampleRate: 8_000, channels: 6 })).not.toThrow();
});

it.each([
  ['mp3', 88_200, 44_100],
  ['mp3', 192_000, 48_000],
  ['mp3', 37_800, 44_100],
  ['m4a', 176_400, 88_200],
  ['wav', 37_801, 37_801],
])('%s stores %i Hz as %i Hz', (format, wanted, stored) => {
  expect(nearestSampleRate(format, wanted)).toBe(stored);
});
