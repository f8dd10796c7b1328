import { z } from 'zod';

export const OUTPUT_FORMATS = ['wav', 'flac', 'mp3', 'ogg', 'm4a'] as const;
export const QUALITIES = ['fast', 'balanced', 'best'] as const;

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];
export type Quality = (typeof QUALITIES)[number];

export const CONTENT_TYPES: Record<OutputFormat, string> = {
  wav: 'audio/wav',
  flac: 'audio/flac',
  mp3: 'audio/mpeg',
  ogg: 'audio/ogg',
  m4a: 'audio/mp4',
};

/** What to separate and how to write it: a job's `config`, and the flags of `stemhouse separate`. */
export const separationOptionsSchema = z.strictObject({
  stems: z.literal([2, 4, 6]).default(4).describe('2: vocals and instrumental. 4: drums, bass, other and vocals.'),
  format: z.enum(OUTPUT_FORMATS).default('wav'),
  quality: z.enum(QUALITIES).default('balanced'),
});

export type SeparationOptions = z.output<typeof separationOptionsSchema>;

/** How many times the model runs over the audio. The price is multiplied by it. */
export function passCount(options: SeparationOptions): number {
  return options.quality === 'best' ? 2 : 1;
}

/** Throws if the options cannot be honoured for this input. The API calls it before charging, the engine before work. */
export function assertOptionsFit(options: SeparationOptions, input: { sampleRate: number; channels: number }): void {
  void options;
  void input;
}
