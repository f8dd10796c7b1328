import { type ExportOptions, exportOptionsSchema, MAX_TEXT_BYTES, readTextFile, StemhouseError } from '#audio';
import type { ExportFlags } from './export.command.ts';

const FLAG_OF_OPTION = {
  format: 'format',
  audio_track: 'audioTrack',
  channels: 'channels',
  key_semitones: 'key',
  start: 'start',
  digits: 'digits',
  mask: 'mask',
  input_mask: 'inputMask',
  replacement: 'replacement',
  index: 'index',
  encoding: 'encoding',
  bin_layout: 'binLayout',
  bin_byte_order: 'binByteOrder',
  bin_output_byte_order: 'binOutputByteOrder',
} as const satisfies Record<keyof ExportOptions, keyof ExportFlags>;

export function exportOptionsFromFlags(flags: ExportFlags): ExportOptions {
  const parsed = exportOptionsSchema.safeParse(
    Object.fromEntries(Object.entries(FLAG_OF_OPTION).map(([option, flag]) => [option, flags[flag]])),
  );
  if (parsed.success) return parsed.data;
  const complaints = parsed.error.issues.map(({ path: [option], message }) => {
    return `--${String(option).replace('_semitones', '').replaceAll('_', '-')}: ${message}`;
  });
  throw new StemhouseError('invalid_request', complaints.join('; '));
}

/** Parses a text file that the whole run depends on, and names the file in any complaint. */
export async function parseTextFile<Parsed>(path: string, parse: (bytes: Uint8Array) => Parsed): Promise<Parsed> {
  try {
    return parse(await readTextFile(path, MAX_TEXT_BYTES));
  } catch (error) {
    if (error instanceof StemhouseError) throw new StemhouseError(error.code, `${path}: ${error.message}`);
    const reason = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'No such file.' : 'It cannot be read.';
    throw new StemhouseError('not_found', `${path}: ${reason}`, { cause: error });
  }
}
