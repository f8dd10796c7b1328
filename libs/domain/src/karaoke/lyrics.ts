import { isLrcLine, parseLrc } from './lrc.ts';
import { decodeText, encodingName, splitLines, unreadableText } from './text-files.ts';
import type { Syllable, TimedLyrics } from './timed-lyrics.ts';
import { isUltraStarNote, parseUltraStar } from './ultrastar.ts';

export const MAX_LYRICS_BYTES = 500_000;
const MAX_LINE_CHARACTERS = 2_000;
const MAX_CHARACTERS = 100_000;
const LATIN = 'windows-1252';

/** Both formats' timing is plain ASCII, so this tells them from other text before the code page is known. */
export function holdsTimedLyrics(bytes: Uint8Array): boolean {
  if (bytes.length > MAX_LYRICS_BYTES) return false;
  try {
    return splitLines(decodeText(bytes, LATIN).text).some((line) => isLrcLine(line) || isUltraStarNote(line));
  } catch {
    return false;
  }
}

/** UltraStar files may name their code page. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const label = /^#ENCODING: *(\S+)/im.exec(new TextDecoder(LATIN).decode(bytes.subarray(0, 4_000)))?.[1];
  return label === undefined || /^utf/i.test(label) ? undefined : encodingName(label);
}

/** Single spaces, composed accents and times that never run backwards. */
function tidyLine(line: Syllable[]): Syllable[] {
  const tidy: Syllable[] = [];
  for (const syllable of line) {
    const text = syllable.text
      .normalize('NFC')
      .replace(/\p{Cf}/gu, '')
      .replace(/[\p{Cc}\s]+/gu, ' ');
    const last = tidy.at(-1);
    if (last && text.startsWith(' ') && !last.text.endsWith(' ')) last.text += ' ';
    const startSeconds = Math.max(syllable.startSeconds, last?.startSeconds ?? 0);
    const endSeconds = Math.max(syllable.endSeconds, startSeconds);
    if (!text.trim()) continue;
    if (last) last.endSeconds = Math.min(last.endSeconds, startSeconds);
    tidy.push({ text: text.trimStart(), startSeconds, endSeconds });
  }
  const last = tidy.at(-1);
  if (last) last.text = last.text.trimEnd();
  return tidy;
}

/** Reads LRC, enhanced LRC or UltraStar, whichever the content is. */
export function readLyrics(bytes: Uint8Array, codePage?: string): TimedLyrics {
  if (bytes.length > MAX_LYRICS_BYTES) throw unreadableText(`The lyrics are over ${MAX_LYRICS_BYTES / 1000} kB.`);
  const { text, warnings } = decodeText(bytes, declaredEncoding(bytes) ?? codePage);
  const textLines = splitLines(text);
  const tooLong = textLines.findIndex((line) => line.length > MAX_LINE_CHARACTERS);
  if (tooLong >= 0) throw unreadableText(`Line ${tooLong + 1} has over ${MAX_LINE_CHARACTERS} characters.`);
  const parsed = textLines.some(isUltraStarNote) ? parseUltraStar(textLines) : parseLrc(textLines);
  if (parsed.lines.flat().reduce((sum, syllable) => sum + syllable.text.length, 0) > MAX_CHARACTERS) {
    throw unreadableText(`With their repeats, the lyrics have over ${MAX_CHARACTERS} characters.`);
  }

  // Where both voices of a duet sing the same, it is shown once.
  const distinct = new Map(parsed.lines.map(tidyLine).map((line) => [JSON.stringify(line), line]));
  const lines = [...distinct.values()].filter((line) => line.length > 0);
  if (lines.length === 0) throw unreadableText('No timed lyrics were found. LRC and UltraStar files are understood.');
  lines.sort((one, other) => (one[0]?.startSeconds ?? 0) - (other[0]?.startSeconds ?? 0));
  return { ...parsed, lines, warnings: [...warnings, ...parsed.warnings] };
}
