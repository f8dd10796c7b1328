import { unreadableText } from './text-files.ts';
import type { Syllable, TimedLyrics } from './timed-lyrics.ts';
import { detailsFromText } from './track-details.ts';

/** mm:ss with an optional fraction, which some editors set off with a colon or a comma; or h:mm:ss.xx. */
const TIME = String.raw`\s*(?:\d{1,2}:\d\d:\d\d[.,]\d+|\d{1,3}:\d{1,2}(?:[.,:]\d+)?)\s*`;
const LINE_TIMES = new RegExp(String.raw`^(?:\s*\[${TIME}\])+`);
const WORD_TIME = new RegExp(String.raw`[<[](${TIME})[>\]]`);
/** LRC often gives no end. Text runs up to the next time if that is slow singing at most, and otherwise at a usual pace. */
const PACE = { slowestSecondsPerCharacter: 0.35, usualSecondsPerCharacter: 0.16, holdSeconds: 1 };

const MAX_LINES = 5_000;

type OpenSyllable = Omit<Syllable, 'endSeconds'>;

export const isLrcLine = (line: string): boolean => LINE_TIMES.test(line);

function secondsOf(time: string): number {
  const parts = time.match(/\d+/g) ?? [];
  const [hours, minutes, seconds, fraction = '0'] = parts.length === 4 ? parts : ['0', ...parts];
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(`${seconds ?? 0}.${fraction}`);
}

/** One line for each time in front. Word times are those of the first, and move with the repeats. */
function readLine(line: string): OpenSyllable[][] {
  const times = LINE_TIMES.exec(line)?.[0] ?? '';
  const starts = times.split(']').slice(0, -1).map(secondsOf);
  const [opening = '', ...rest] = line.slice(times.length).split(WORD_TIME);
  const first = starts[0] ?? 0;
  const syllables = [{ text: opening, startSeconds: first }];
  for (let at = 0; at < rest.length; at += 2) {
    const startSeconds = Math.max(secondsOf(rest[at] ?? ''), syllables.at(-1)?.startSeconds ?? 0);
    syllables.push({ text: rest[at + 1] ?? '', startSeconds });
  }
  return starts.map((start) => syllables.map((part) => ({ ...part, startSeconds: part.startSeconds + start - first })));
}

function guessEnd({ text, startSeconds }: OpenSyllable, nextSeconds: number): number {
  // A Chinese, Japanese or Korean character is a whole syllable.
  const characters = text.trim().replace(/[\u3040-\ud7af]/g, '...').length;
  const after = (secondsPerCharacter: number): number =>
    startSeconds + PACE.holdSeconds + characters * secondsPerCharacter;
  return nextSeconds <= after(PACE.slowestSecondsPerCharacter) ? nextSeconds : after(PACE.usualSecondsPerCharacter);
}

/** LRC, and enhanced LRC with a `<mm:ss.xx>` before each word. */
export function parseLrc(textLines: string[]): TimedLyrics {
  const headers = new Map<string, string>();
  const open: OpenSyllable[][] = [];
  const untimed: number[] = [];
  for (const [at, line] of textLines.entries()) {
    const [, name, value] = /^\[ *([a-z#]+) *:(.*)\]$/i.exec(line.trim()) ?? [];
    if (open.length > MAX_LINES) throw unreadableText(`With their repeats, the lyrics have over ${MAX_LINES} lines.`);
    if (isLrcLine(line)) open.push(...readLine(line));
    else if (name) headers.set(name.toLowerCase(), value ?? '');
    else if (/^\s*\[-?\d/.test(line))
      throw unreadableText(`Line ${at + 1} does not start with a time like [01:23.45].`);
    else if (line.trim()) untimed.push(at + 1);
  }
  const offsetSeconds = Number(headers.get('offset') ?? 0) / 1000;
  if (!Number.isFinite(offsetSeconds)) throw unreadableText('The offset is not a number of milliseconds.');

  const startOf = (line: OpenSyllable[] | undefined): number => line?.[0]?.startSeconds ?? Infinity;
  open.sort((one, other) => startOf(one) - startOf(other));
  // A translation shares its line's time, so what ends a line is the next later one.
  const nextStarts = open.map(() => Infinity);
  for (let at = open.length - 2; at >= 0; at--) {
    nextStarts[at] =
      startOf(open[at + 1]) > startOf(open[at]) ? startOf(open[at + 1]) : (nextStarts[at + 1] ?? Infinity);
  }
  const lines = open.map((line, at) =>
    line.map((syllable, position) => {
      const nextLine = nextStarts[at] ?? Infinity;
      const end =
        line[position + 1]?.startSeconds ?? guessEnd(syllable, nextLine > syllable.startSeconds ? nextLine : Infinity);
      return {
        text: syllable.text,
        startSeconds: syllable.startSeconds - offsetSeconds,
        endSeconds: end - offsetSeconds,
      };
    }),
  );
  return {
    lines,
    details: detailsFromText({ title: headers.get('ti'), artist: headers.get('ar') }),
    audioFileName: undefined,
    warnings: untimed.length > 0 ? [`Text without a time is left out, first on line ${untimed[0] ?? 0}.`] : [],
  };
}
