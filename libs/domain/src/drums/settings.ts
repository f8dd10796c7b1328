import { z } from 'zod';

export const DRUM_MODES = ['quick', 'thorough'] as const;
export const MAX_DRUM_CLUSTERS = 64;

/** What shapes an analysis. Changing one analyses the drum stem again, and never separates again. */
export const drumSettingsSchema = z.strictObject({
  mode: z
    .enum(DRUM_MODES)
    .default('thorough')
    .describe('`quick` sorts hits as it hears them and reports partial results. `thorough` weighs them all together.'),
  sensitivity: z
    .number()
    .min(0)
    .max(1)
    .nullable()
    .default(null)
    .describe('Higher finds softer hits. Null tunes it to the recording.'),
  cluster_count: z
    .int()
    .min(1)
    .max(MAX_DRUM_CLUSTERS)
    .nullable()
    .default(null)
    .describe('The number of samples in the kit, though each class heard keeps one. Null tunes it to the recording.'),
  alternates: z
    .boolean()
    .default(false)
    .describe('Also make a cleaner version of each sample, by aligning and averaging the hits of its cluster.'),
});

export const QUANTIZE_GRIDS = ['1/4', '1/8', '1/8t', '1/16', '1/16t', '1/32'] as const;

export const drumExportOptionsSchema = z.strictObject({
  quantize: z
    .enum(QUANTIZE_GRIDS)
    .nullable()
    .default(null)
    .describe('Moves the MIDI notes to this grid; `t` means triplets. Null keeps them as played.'),
  selected_only: z
    .boolean()
    .default(false)
    .describe('Only the selected samples, with the kit, MIDI and manifest: no file for each hit, and no rebuilds.'),
});

export type DrumSettings = z.output<typeof drumSettingsSchema>;
export type DrumExportOptions = z.output<typeof drumExportOptionsSchema>;
export type QuantizeGrid = (typeof QUANTIZE_GRIDS)[number];
