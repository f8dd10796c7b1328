import { z } from 'zod';

const sampleRate = (usual: number): z.ZodDefault<z.ZodInt> => z.int().min(4_000).max(192_000).default(usual);
const segmentFrames = z.int().min(8_192).max(4_000_000);
const fftSize = z.int().min(32).max(65_536).multipleOf(2);
const count = z.int().min(1).max(65_536);
const bin = z.int().min(0).max(65_536);

type Rule<Field extends string> = [(parameters: Record<Field, number>) => boolean, { path: Field[]; error: string }];

const hopFits: Rule<'hop' | 'fft_size'> = [
  ({ hop, fft_size }) => 2 * hop <= fft_size,
  { path: ['hop'], error: 'The hop can be half the FFT size at most' },
];
const binsFit: Rule<'bins' | 'fft_size'> = [
  ({ bins, fft_size }) => bins <= fft_size / 2 + 1,
  { path: ['bins'], error: 'The FFT does not have so many bins' },
];

export const demucsParameters = z.strictObject({
  sample_rate: sampleRate(44_100),
  segment_frames: segmentFrames.default(343_980),
  /** `inside`: waveform in, waveforms out. `outside`: the graph also takes and gives spectra. */
  stft: z.enum(['inside', 'outside']),
  /** For weights exported exactly as the bundled ones are. Any other graph runs as it is. */
  rewrite: z.literal('htdemucs').optional(),
});

export const mdxParameters = z
  .strictObject({
    sample_rate: sampleRate(44_100),
    /** UVR's `mdx_n_fft_scale_set`. */
    fft_size: fftSize,
    hop: count.default(1_024),
    /** UVR's `mdx_dim_f_set`. */
    bins: count,
    /** 2 to the power of UVR's `mdx_dim_t_set`. */
    frames: count.default(256),
    compensate: z.number().positive().max(4).default(1),
  })
  .refine(...hopFits)
  .refine(...binsFit);

export const scnetParameters = z
  .strictObject({
    sample_rate: sampleRate(44_100),
    segment_frames: segmentFrames.default(485_100),
    fft_size: fftSize.default(4_096),
    hop: count.default(1_024),
  })
  .refine(...hopFits);

export const roformerParameters = z
  .strictObject({
    sample_rate: sampleRate(44_100),
    segment_frames: segmentFrames,
    fft_size: fftSize.default(2_048),
    hop: count,
    /** `mask`: one packed spectrum in, complex masks out. `spectra`: real and imaginary tensors in and out. */
    output: z.enum(['mask', 'spectra']),
  })
  .refine(...hopFits);

export const spleeterParameters = z
  .strictObject({
    sample_rate: sampleRate(44_100),
    fft_size: fftSize.default(4_096),
    hop: count.default(1_024),
    bins: count.default(1_024),
    frames: count.min(16).default(512),
  })
  .refine(...hopFits)
  .refine(...binsFit);

/** What `stemhouse train` makes. Its `bins` are bands, which together span every bin of the FFT. */
export const bandMaskParameters = z
  .strictObject({ sample_rate: sampleRate(44_100), fft_size: fftSize, hop: count, bins: count.min(8), frames: count })
  .refine(...hopFits)
  .refine(...binsFit);

/** As in UVR's `modelparams`, whose `sr`, `hl` and `n_fft` are `sample_rate`, `hop` and `fft_size` here. */
const vrBand = z
  .strictObject({
    sample_rate: z.int().min(1_000).max(192_000),
    fft_size: fftSize,
    hop: count,
    crop_start: bin,
    crop_stop: bin,
    /** The band fades out from `lpf_start` up to `lpf_stop`, and in from `hpf_stop` up to `hpf_start`. */
    lpf_start: bin.optional(),
    lpf_stop: bin.optional(),
    hpf_start: bin.optional(),
    hpf_stop: bin.optional(),
  })
  .refine(...hopFits)
  .refine((band) => band.crop_start < band.crop_stop && band.crop_stop <= band.fft_size / 2 + 1, {
    path: ['crop_stop'],
    error: 'The crop must be a range of the bins of the FFT',
  });

export const vrParameters = z
  .strictObject({
    sample_rate: sampleRate(44_100),
    /** The graph takes one row more. */
    bins: count,
    /** From the lowest up. */
    bands: z.array(vrBand).min(1).max(8),
    frames: count.default(512),
    /** Frames at each end whose mask does not count: 128 for the older networks, 64 for version 5.1. */
    offset_frames: z.int().min(0).default(128),
    /** Whether UVR counts the stem as what is left when a sound is removed. By default `instrumental` and `noise` are. */
    accompaniment: z.boolean().optional(),
    /** The input fades out over these rows. */
    pre_filter_start: bin.optional(),
    pre_filter_stop: bin.optional(),
  })
  .refine(({ frames, offset_frames }) => frames - 2 * offset_frames >= 32, {
    path: ['offset_frames'],
    error: 'The offsets must leave 32 frames at least',
  })
  .refine(({ bands, bins }) => bands.reduce((rows, band) => rows + band.crop_stop - band.crop_start, 0) <= bins + 1, {
    path: ['bins'],
    error: 'The bands have more rows than that',
  })
  .refine(
    ({ bands, sample_rate }) =>
      bands.every(
        (band) =>
          sample_rate % band.sample_rate === 0 &&
          bands.every((other) => band.hop * other.sample_rate === other.hop * band.sample_rate),
      ),
    { path: ['bands'], error: "Each band's rate must divide the model's, and all hops must last equally long" },
  );

export const audiosepParameters = z
  .strictObject({
    sample_rate: sampleRate(32_000),
    fft_size: fftSize.default(2_048),
    hop: count.default(320),
    frames: count.multipleOf(32).default(512),
  })
  .refine(...hopFits);

export const rnnoiseParameters = z.strictObject({ sample_rate: z.literal(48_000).default(48_000) });
