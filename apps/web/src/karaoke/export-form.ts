import { type ChannelMode, type ExportFormat, type ExportOptions, exportOptionsSchema, type IndexKind } from '#domain';

/** The options as they are typed. */
export interface ExportForm {
  format: ExportFormat;
  channels: ChannelMode;
  audioTrack: string;
  key: string;
  naming: 'original' | 'numbers' | 'mask';
  mask: string;
  start: string;
  digits: string;
  replacement: string;
  index: IndexKind | 'none';
  inputMask: string;
  encoding: string;
  binLayout: string;
  binByteOrder: string;
  binOutputByteOrder: string;
}

export type FormErrors = Partial<Record<keyof ExportOptions, string>>;

export const DEFAULT_FORM: ExportForm = {
  format: 'mp3g',
  channels: 'original',
  audioTrack: '',
  key: '0',
  naming: 'original',
  mask: 'A - T',
  start: '1',
  digits: '',
  replacement: '_',
  index: 'none',
  inputMask: '',
  encoding: '',
  binLayout: '',
  binByteOrder: '',
  binOutputByteOrder: 'little',
};

export const FORMAT_NAMES: Record<ExportFormat, string> = {
  mp3g: 'MP3+G',
  'mp3g-zip': 'MP3+G, zipped',
  wavg: 'WAV+G',
  bin: 'BIN',
  mp4: 'MP4 video',
  mp3: 'MP3',
  wav: 'WAV',
  flac: 'FLAC',
};

export const CHANNEL_NAMES: Record<ChannelMode, string> = {
  original: 'Leave as they are',
  separate: 'Remove with the model',
  'left-to-right': 'Left channel on both sides',
  'right-to-left': 'Right channel on both sides',
  'mute-left': 'Mute the left channel',
  'mute-right': 'Mute the right channel',
};

export const describeKey = (semitones: number): string =>
  semitones === 0 ? 'Original key' : `${Math.abs(semitones)} ${semitones > 0 ? 'up' : 'down'}`;

/** A field in error takes its default, so that the preview goes on while the user types. */
export function readForm(form: ExportForm): { options: ExportOptions; errors: FormErrors } {
  const numberIn = (text: string): number | undefined => (text.trim() ? Number(text) : undefined);
  const isNumbered = form.naming !== 'original';
  const given: Record<keyof ExportOptions, unknown> = {
    format: form.format,
    audio_track: Number(form.audioTrack) || undefined,
    channels: form.channels,
    key_semitones: Number(form.key),
    mask: form.naming === 'mask' ? form.mask : undefined,
    start: isNumbered ? (numberIn(form.start) ?? 1) : undefined,
    digits: isNumbered ? numberIn(form.digits) : undefined,
    replacement: form.replacement,
    index: form.index === 'none' ? undefined : form.index,
    input_mask: form.inputMask || undefined,
    encoding: form.encoding || undefined,
    bin_layout: form.binLayout || undefined,
    bin_byte_order: form.binByteOrder || undefined,
    bin_output_byte_order: form.binOutputByteOrder,
  };
  const issues = exportOptionsSchema.safeParse(given).error?.issues ?? [];
  const errors: FormErrors = Object.fromEntries(issues.map(({ path: [name], message }) => [String(name), message]));
  const valid = Object.entries(given).filter(([name]) => !(name in errors));
  return { options: exportOptionsSchema.parse(Object.fromEntries(valid)), errors };
}
