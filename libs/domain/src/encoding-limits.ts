import { StemhouseError } from './errors.ts';
import type { OutputFormat, SeparationOptions } from './separation-options.ts';

type EncodingOptions = Pick<SeparationOptions, 'format' | 'sample_rate' | 'bitrate_kbps'>;

const MP3_RATES = [8_000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000];
const FIXED_RATES: Partial<Record<OutputFormat, readonly number[]>> = {
  mp3: MP3_RATES,
  m4a: [...MP3_RATES, 64_000, 88_200, 96_000],
};
const VORBIS_RATES = { min: 8_000, max: 192_000 };
/** Above this, FLAC frame headers store the rate in tens of Hz. */
const FLAC_EXACT_RATE_MAX = 65_535;

const MPEG1_BITRATES = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_BITRATES = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/** The bitrates for which libvorbis has a mode, in kbit/s, by the highest sample rate of each band. */
const VORBIS_BITRATES = [
  { upTo: 9_000, mono: [8, 42], stereo: [12, 64] },
  { upTo: 15_000, mono: [12, 50], stereo: [16, 88] },
  { upTo: 19_000, mono: [16, 100], stereo: [24, 172] },
  { upTo: 26_000, mono: [16, 90], stereo: [30, 172] },
  { upTo: 40_000, mono: [30, 190], stereo: [36, 380] },
  { upTo: 50_000, mono: [32, 240], stereo: [45, 500] },
] as const;

/** `wanted` if the format can store it; otherwise the closest rate that it can, of the same family where possible. */
export function nearestSampleRate(format: OutputFormat, wanted: number): number {
  if (format === 'ogg') return Math.min(Math.max(wanted, VORBIS_RATES.min), VORBIS_RATES.max);
  if (format === 'flac' && wanted > FLAC_EXACT_RATE_MAX) return Math.round(wanted / 10) * 10;
  const rates = FIXED_RATES[format];
  if (!rates) return wanted;
  const highestFirst = rates.toReversed();
  const divisor = highestFirst.slice(0, 2).find((rate) => wanted % rate === 0);
  return rates.find((rate) => rate >= wanted) ?? divisor ?? Math.max(...rates);
}

/** Every bitrate in kbit/s that the format's encoder accepts for such audio, lowest first. */
export function allowedBitrates(format: OutputFormat, sampleRate: number, channels: number): number[] {
  const range = (min: number, max: number): number[] => Array.from({ length: max - min + 1 }, (_, step) => min + step);
  if (format === 'mp3') {
    if (sampleRate >= 32_000) return MPEG1_BITRATES;
    return sampleRate >= 16_000 ? MPEG2_BITRATES : MPEG2_BITRATES.filter((bitrate) => bitrate <= 64);
  }
  // An AAC frame of 1,024 samples holds at most 6,144 bits a channel.
  if (format === 'm4a') return range(8 * channels, Math.min(500, Math.floor((6 * sampleRate * channels) / 1000)));
  const band = format === 'ogg' && VORBIS_BITRATES.find(({ upTo }) => sampleRate <= upTo);
  if (!band) return [];
  const [min, max] = channels === 1 ? band.mono : band.stereo;
  return range(min, max);
}

/** Throws if the format cannot store the sample rate or the bitrate that was asked for. */
export function assertEncodable(options: EncodingOptions, input: { sampleRate: number; channels: number }): void {
  const { format, sample_rate, bitrate_kbps } = options;
  const sampleRate = nearestSampleRate(format, sample_rate ?? input.sampleRate);
  if (sample_rate !== undefined && sample_rate !== sampleRate) {
    throw new StemhouseError('unsupported_option', `${format} cannot store ${sample_rate} Hz. Try ${sampleRate} Hz.`);
  }
  if (bitrate_kbps === undefined) return;

  const channels = Math.min(input.channels, 2);
  const allowed = allowedBitrates(format, sampleRate, channels);
  if (allowed.includes(bitrate_kbps)) return;
  const choices = format === 'mp3' ? allowed.join(', ') : `${Math.min(...allowed)} to ${Math.max(...allowed)}`;
  throw new StemhouseError(
    'unsupported_option',
    `${channels === 1 ? 'Mono' : 'Stereo'} ${format} at ${sampleRate} Hz cannot have ${bitrate_kbps} kbit/s. ` +
      (allowed.length > 0 ? `It allows ${choices}.` : 'Leave the bitrate out, or lower the sample rate.'),
  );
}
