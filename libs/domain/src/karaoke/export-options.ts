import { z } from 'zod';
import { audioSelectionFields } from '../audio-selection.ts';
import { FORBIDDEN_IN_NAMES } from './export-names.ts';
import { parseMask } from './name-mask.ts';
import { proprietaryRefusal } from './proprietary-formats.ts';
import { encodingName } from './text-files.ts';

export const EXPORT_FORMATS = ['mp3', 'wav', 'flac', 'mp3g', 'mp3g-zip', 'wavg', 'bin', 'mp4'] as const;
export const CHANNEL_MODES = [
  'original',
  'right-to-left',
  'left-to-right',
  'mute-left',
  'mute-right',
  'separate',
] as const;
export const INDEX_KINDS = ['csv', 'list', 'juke'] as const;
export const MAX_KEY_SEMITONES = 12;
/** In one export of the service. The command has no limit. */
export const MAX_EXPORT_TRACKS = 200;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
export type ChannelMode = (typeof CHANNEL_MODES)[number];
export type IndexKind = (typeof INDEX_KINDS)[number];

/** The files that one track becomes. */
export const EXPORT_EXTENSIONS: Record<ExportFormat, readonly string[]> = {
  mp3: ['mp3'],
  wav: ['wav'],
  flac: ['flac'],
  mp3g: ['mp3', 'cdg'],
  'mp3g-zip': ['zip'],
  wavg: ['wav', 'cdg'],
  bin: ['bin'],
  mp4: ['mp4'],
};

export function showsGraphics(format: ExportFormat): boolean {
  return format !== 'mp3' && format !== 'wav' && format !== 'flac';
}

const refusingByName = {
  error: ({ input }: { input?: unknown }) =>
    typeof input === 'string' ? proprietaryRefusal(input)?.message : undefined,
};

const maskSchema = z
  .string()
  .min(1)
  .max(200, { abort: true })
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'The mask has a control character.')
  .superRefine((text, context) => {
    try {
      parseMask(text);
    } catch (error) {
      context.addIssue({ code: 'custom', message: (error as Error).message });
    }
  });

/** How tracks are converted and named: an export's `options`, and the flags of `stemhouse export`. */
export const exportOptionsSchema = z.strictObject({
  format: z
    .enum(EXPORT_FORMATS, refusingByName)
    .default('mp3g')
    .describe('`mp3g` and `wavg` are pairs with a `.cdg`. `mp4` shows the graphics as video.'),
  audio_track: audioSelectionFields.audio_track,
  channels: z
    .enum(CHANNEL_MODES)
    .default('original')
    .describe('Copy or mute one side of a multiplexed track, or `separate` to remove the vocals with the model.'),
  key_semitones: z
    .int()
    .min(-MAX_KEY_SEMITONES)
    .max(MAX_KEY_SEMITONES)
    .default(0)
    .describe('Changes the key and keeps the length.'),
  start: z
    .int()
    .min(0)
    .max(999_999_999)
    .optional()
    .describe('The first number; 1 by default. Without a mask, this or `digits` names the files by number.'),
  digits: z.int().min(1).max(12).optional().describe('Numbers are padded to this width and never cut; 5 by default.'),
  mask: maskSchema
    .optional()
    .describe('Names files: I index, D disc, # track, T title, A artist, G genre, "literal text", / for a folder.'),
  input_mask: maskSchema.optional().describe("Reads details from the sources' names, in the notation of `mask`."),
  replacement: z
    .string()
    .refine(
      (text) => /^[^.\p{C}\p{M}]$/u.test(text) && text.search(FORBIDDEN_IN_NAMES) < 0,
      'Give one character that Windows allows in names, other than a dot.',
    )
    .default('_')
    .describe('Stands in for what Windows forbids in a name, and for the separator inside a value of an index.'),
  index: z.enum(INDEX_KINDS, refusingByName).optional().describe('Also write `index.csv`, `list.txt` or `juke.txt`.'),
  encoding: z
    .string()
    .max(40, { abort: true })
    .refine((label) => encodingName(label) !== undefined, 'Name an encoding, such as windows-1251 or shift_jis.')
    .optional()
    .describe('The code page of text files that are not Unicode, such as `windows-1251`.'),
  bin_layout: z.enum(['cooked', 'raw']).optional().describe('The subcode of BIN sources. Detected by default.'),
  bin_byte_order: z.enum(['little', 'big']).optional().describe('The audio of BIN sources. Detected by default.'),
  bin_output_byte_order: z.enum(['little', 'big']).default('little').describe('The audio of BIN files written.'),
});

export type ExportOptions = z.output<typeof exportOptionsSchema>;
