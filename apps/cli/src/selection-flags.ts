import { type Command, InvalidArgumentError, Option } from 'commander';
import type { AudioSelection } from '#audio';

export interface SelectionFlags {
  audioTrack?: number;
  start?: number;
  end?: number;
}

function parseTrack(text: string): number {
  if (!/^0*[1-9]\d{0,2}$/.test(text)) throw new InvalidArgumentError('Give the number of a track, counted from 1.');
  return Number(text);
}

function parseTime(text: string): number {
  if (!/^(\d*\.?\d+|\d+(:[0-5]\d){1,2}(\.\d+)?)$/.test(text)) {
    throw new InvalidArgumentError('Give seconds, such as 83.5, or a time such as 1:23.5.');
  }
  return text.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0);
}

export const audioTrackOption = (): Option =>
  new Option('--audio-track <number>', "which audio track, from 1 (default: the file's own choice)").argParser(
    parseTrack,
  );

/** The flags that say which of a file's audio is used. */
export function addSelectionFlags(command: Command): Command {
  return command
    .optionsGroup('Part of the input:')
    .addOption(audioTrackOption())
    .option('--start <seconds>', 'use only the stretch from here, such as 83.5 or 1:23.5', parseTime)
    .option('--end <seconds>', 'and up to here (default: the end)', parseTime)
    .hook('preAction', () => {
      const { start = 0, end = Infinity } = command.opts<SelectionFlags>();
      if (end <= start) command.error('error: --end must come after --start');
    });
}

export function selectionOf({ audioTrack, start, end }: SelectionFlags): AudioSelection {
  return { audio_track: audioTrack, start_seconds: start, end_seconds: end };
}
