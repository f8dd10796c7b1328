import { z } from 'zod';
import { StemhouseError } from '../errors.ts';

export const ENSEMBLE_ALGORITHMS = [
  'avg_wave',
  'median_wave',
  'min_wave',
  'max_wave',
  'avg_fft',
  'median_fft',
  'min_fft',
  'max_fft',
  'uvr_max_spec',
  'uvr_min_spec',
  'ensemble_wav',
] as const;

export const MAX_ENSEMBLE_MODELS = 5;

export type EnsembleAlgorithm = (typeof ENSEMBLE_ALGORITHMS)[number];

interface EnsemblePreset {
  algorithm: EnsembleAlgorithm;
  /** Which of the two is combined. The other is what that leaves of the input. */
  side: 'vocals' | 'instrumental';
  summary: string;
}

/** The stem by which a karaoke model is known. */
export const LEAD_VOCALS = 'lead_vocals';

/** A preset names no models: it combines the two best installed ones for each stem, or up to three karaoke models. */
export const ENSEMBLE_PRESETS = {
  balanced: { algorithm: 'avg_wave', side: 'vocals', summary: 'The mean of the two best models for each stem' },
  vocal_balanced: { algorithm: 'avg_fft', side: 'vocals', summary: 'The mean of two vocals' },
  vocal_clean: { algorithm: 'min_fft', side: 'vocals', summary: 'Vocals with the least bleed' },
  vocal_full: { algorithm: 'max_fft', side: 'vocals', summary: 'Vocals with the fewest holes' },
  instrumental_balanced: { algorithm: 'avg_fft', side: 'instrumental', summary: 'The mean of two instrumentals' },
  instrumental_clean: { algorithm: 'uvr_min_spec', side: 'instrumental', summary: 'The least trace of the voice' },
  instrumental_full: { algorithm: 'uvr_max_spec', side: 'instrumental', summary: 'The fullest instrumental' },
  karaoke: { algorithm: 'avg_wave', side: 'vocals', summary: 'An instrumental that keeps the backing vocals' },
} as const satisfies Record<string, EnsemblePreset>;

export type EnsemblePresetName = keyof typeof ENSEMBLE_PRESETS;

export const modelNameSchema = z.string().trim().min(1).max(200);

export const ensembleOptionsSchema = z.strictObject({
  preset: z
    .enum(Object.keys(ENSEMBLE_PRESETS) as [EnsemblePresetName, ...EnsemblePresetName[]])
    .optional()
    .describe('Chooses the algorithm and the two best installed models for each stem. The other fields win over it.'),
  models: z
    .array(modelNameSchema)
    .min(2, 'Name two models at least')
    .max(MAX_ENSEMBLE_MODELS)
    .optional()
    .describe('Ids or aliases. Each stem is combined from those that give it.'),
  algorithm: z.enum(ENSEMBLE_ALGORITHMS).optional().describe("By default the preset's, else `avg_wave`."),
  weights: z
    .array(z.number().min(0.001).max(1_000))
    .max(MAX_ENSEMBLE_MODELS)
    .optional()
    .describe('One for each of `models`, for `avg_wave` and `avg_fft`. By default equal.'),
});

export type EnsembleOptions = z.output<typeof ensembleOptionsSchema>;

export function ensembleAlgorithm({ algorithm, preset }: EnsembleOptions): EnsembleAlgorithm {
  return algorithm ?? (preset ? ENSEMBLE_PRESETS[preset].algorithm : 'avg_wave');
}

export function assertEnsembleAgrees(ensemble: EnsembleOptions): void {
  const refuse = (message: string): never => {
    throw new StemhouseError('unsupported_option', message);
  };
  const { models, preset, weights } = ensemble;
  if (!models && !preset) refuse('An ensemble needs its models or a preset.');
  if (!weights) return;
  if (weights.length !== models?.length) refuse("Name the ensemble's models, and give one weight for each.");
  const algorithm = ensembleAlgorithm(ensemble);
  if (!algorithm.startsWith('avg_')) refuse(`Weights apply to avg_wave and avg_fft, not to ${algorithm}.`);
}
