/**
 * What ffmpeg's log says about its input; the bundled builds come without ffprobe. A file's own text appears in the
 * log, so nothing that decides a price or a limit is read from here.
 */
export interface InputLog {
  /** Undefined if the file could not be opened as media. */
  container: string | undefined;
  /** The length that the header states, unless it is missing or ffmpeg guessed it. */
  declaredSeconds: number | undefined;
  audio: { codec: string; sampleFormat: string; statedBits: number | undefined } | undefined;
  cover: { streamIndex: number; mimeType: string } | undefined;
  indexMissing: boolean;
  /** How many times reading or decoding went wrong. */
  faults: number;
  /** In lower case, of the file and all its streams. */
  tagNames: string[];
}

const COVER_TYPES: Record<string, string> = { mjpeg: 'image/jpeg', png: 'image/png' };
const FAULT =
  /Error while decoding|Decoding error|Error submitting packet|corrupt input packet|partial file|ended prematurely|Read error/g;

export function parseInputLog(log: string): InputLog {
  const lines = log.split(/[\r\n]/);
  const described = lines.map((line) => /^\[info\] (.*)/.exec(line)?.[1] ?? '');
  const end = described.findIndex((line) => /^(Stream mapping:|Output #0)/.test(line));
  const input = end < 0 ? described : described.slice(0, end);
  const find = (pattern: RegExp): RegExpExecArray | undefined =>
    input.map((line) => pattern.exec(line)).find((match) => match !== null);

  const duration = find(/^ {2}Duration: (\d+):(\d+):([\d.]+)/);
  const audio = find(/^ {2,4}Stream #0:\d+\S*: Audio: (\w+)(.*)/);
  const samples = /, (u8|s16|s32|s64|flt|dbl)p?(?: \((\d+) bit\))?(?:,| |$)/.exec(audio?.[2] ?? '');
  // Old versions do not mark a cover as such, but only moving pictures have a frame rate.
  const cover = find(/^ {2,4}Stream #0:(\d+)\S*: Video: (mjpeg|png)\b(?!.* fps)/);
  const problems = lines.filter((line) => /\[(warning|error|fatal)\] /.test(line)).join('\n');

  return {
    container: find(/^Input #0, (\w+)/)?.[1],
    declaredSeconds:
      duration && !problems.includes('Estimating duration from bitrate')
        ? Number(duration[1]) * 3600 + Number(duration[2]) * 60 + Number(duration[3])
        : undefined,
    audio: audio && {
      codec: audio[1]!,
      sampleFormat: samples?.[1] ?? 'flt',
      statedBits: samples?.[2] ? Number(samples[2]) : undefined,
    },
    cover: cover && { streamIndex: Number(cover[1]), mimeType: COVER_TYPES[cover[2]!]! },
    indexMissing: problems.includes('moov atom not found'),
    faults: problems.match(FAULT)?.length ?? 0,
    tagNames: input.flatMap((line) => /^ {4,}(?!Stream #|Chapter #)(\S.*?) *: /.exec(line)?.[1]?.toLowerCase() ?? []),
  };
}
