export interface LoggedTrack {
  streamIndex: number;
  codec: string;
  sampleFormat: string;
  statedBits: number | undefined;
  /** Undefined for a stream that is announced but was not found, as in a broadcast recording. */
  sampleRate: number | undefined;
  language: string | undefined;
  title: string | undefined;
  flaggedDefault: boolean;
  /** Flagged as a commentary or a description of the picture. */
  flaggedSpoken: boolean;
}

/**
 * What ffmpeg's log says about its input; the bundled builds come without ffprobe. A file's own text appears in the
 * log, so it only says what to decode and how. Prices and limits go by the samples that come out.
 */
export interface InputLog {
  /** Undefined if the file could not be opened as media. */
  container: string | undefined;
  /** The length that the header states, unless it is missing or ffmpeg guessed it. */
  declaredSeconds: number | undefined;
  /** The earliest timestamp, which ffmpeg takes off all others. */
  startSeconds: number;
  /** In the order in which ffmpeg counts them. */
  tracks: LoggedTrack[];
  /** The first moving picture. */
  video: { streamIndex: number; codec: string } | undefined;
  indexMissing: boolean;
  /** How many times reading or decoding went wrong. */
  faults: number;
  /** These two need a verbose log of a decode. Whether the rate or the channels changed on the way. */
  changesFormat: boolean;
  /** Where in an MP3 file decoding began. */
  firstFrameByte: number | undefined;
}

const FAULT =
  /Error while decoding|Decoding error|Error submitting packet|corrupt input packet|partial file|ended prematurely|Read error/g;
const STREAM = /^ {2,4}Stream #0:(\d+)(?:\[\w+\])?(?:\((.*?)\))?: (\w+): (\w+)(.*)/;
/** What programs write into an MP4 track that nobody named. */
const STOCK_HANDLER = /handler|^(core media|gpac|iso media|l-smash|mainconcept)/i;
const MAX_LABEL_CHARACTERS = 80;

function titleIn(following: string[]): string | undefined {
  const end = following.findIndex((line) => !/^ {4,}(?!Stream #)/.test(line));
  const tag = (name: RegExp): string | undefined =>
    following
      .slice(0, end < 0 ? undefined : end)
      .map((line) => /^ +(\S+) *: (.+)/.exec(line))
      .find((match) => match && name.test(match[1]!))?.[2];
  const handler = tag(/^handler_name$/i);
  const title = tag(/^(title|name)$/i) ?? (handler && !STOCK_HANDLER.test(handler) ? handler : undefined);
  return title?.slice(0, MAX_LABEL_CHARACTERS).toWellFormed();
}

function tracksIn(input: string[]): LoggedTrack[] {
  // A transport stream lists its streams by programme, so out of order and perhaps twice.
  const tracks = new Map<number, LoggedTrack>();
  for (const [position, line] of input.entries()) {
    const [, index, language, kind, codec = '', rest = ''] = STREAM.exec(line) ?? [];
    if (kind !== 'Audio' || tracks.has(Number(index))) continue;
    const samples = /, (u8|s16|s32|s64|flt|dbl)p?(?: \((\d+) bit\))?(?:,| |$)/.exec(rest);
    const rate = /, (\d+) Hz/.exec(rest)?.[1];
    tracks.set(Number(index), {
      streamIndex: Number(index),
      codec,
      sampleFormat: samples?.[1] ?? 'flt',
      statedBits: samples?.[2] ? Number(samples[2]) : undefined,
      sampleRate: rate ? Number(rate) : undefined,
      language: language === 'und' ? undefined : language?.slice(0, MAX_LABEL_CHARACTERS).toWellFormed(),
      title: titleIn(input.slice(position + 1, position + 40)),
      flaggedDefault: rest.includes('(default)'),
      flaggedSpoken: /\((comment|visual impaired|descriptions)\)/.test(rest),
    });
  }
  return [...tracks.values()].sort((one, other) => one.streamIndex - other.streamIndex);
}

export function parseInputLog(log: string): InputLog {
  const lines = log.split(/[\r\n]/);
  const described = lines.map((line) => /^\[info\] (.*)/.exec(line)?.[1] ?? '');
  const end = described.findIndex((line) => /^(Stream mapping:|Output #0)/.test(line));
  const input = end < 0 ? described : described.slice(0, end);
  const find = (pattern: RegExp, among = input): RegExpExecArray | undefined =>
    among.map((line) => pattern.exec(line)).find((match) => match !== null);

  const duration = find(/^ {2}Duration: (\d+):(\d+):([\d.]+)/);
  // Old versions do not mark a cover as such, but only moving pictures have a frame rate.
  const video = find(
    /^ {2,4}Stream #0:(\d+)\S*: Video: (?!(?:mjpeg|png|bmp|gif)\b(?!.* fps))(\w+)(?!.*\((?:attached pic|timed thumbnails)\)).*, \d+x\d+/,
  );
  const problems = lines.filter((line) => /\[(warning|error|fatal)\] /.test(line)).join('\n');
  const formats = lines.flatMap((line) => /^\[graph.*\[verbose\] tb:.* (samplerate:.*)/.exec(line)?.[1] ?? []);
  const junk = find(/^\[mp3 @ \w+\] \[\w+\] Skipping (\d+) bytes of junk at (\d+)/, lines);

  return {
    container: find(/^Input #0, (\w+)/)?.[1],
    declaredSeconds:
      duration && !problems.includes('Estimating duration from bitrate')
        ? Number(duration[1]) * 3600 + Number(duration[2]) * 60 + Number(duration[3])
        : undefined,
    startSeconds: Number(find(/^ {2}Duration: .*, start: (-?[\d.]+)/)?.[1] ?? 0),
    tracks: tracksIn(input),
    video: video && { streamIndex: Number(video[1]), codec: video[2]! },
    indexMissing: problems.includes('moov atom not found'),
    faults: problems.match(FAULT)?.length ?? 0,
    changesFormat: new Set(formats).size > 1,
    firstFrameByte: junk && Number(junk[1]) + Number(junk[2]),
  };
}
