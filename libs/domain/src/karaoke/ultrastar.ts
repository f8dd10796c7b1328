import { unreadableText } from './text-files.ts';
import type { Syllable, TimedLyrics } from './timed-lyrics.ts';
import { detailsFromText } from './track-details.ts';

/** Kind, first beat, beats, pitch, and after one blank the text, whose own spaces part the words. */
const NOTE = /^\s*[:*FRG]\s*(-?\d{1,7})\s+(\d{1,7})\s+-?\d+(?:\s(.*))?$/;
const LINE_BREAK = /^\s*-\s*(-?\d{1,7})?(?:\s+(-?\d{1,7}))?\s*$/;
const HEADER = /^\s*#([^:]*)(?::(.*))?$/;
/** The header's BPM counts four of the notes' beats as one. */
const BEATS_PER_COUNT = 4;

export const isUltraStarNote = (line: string): boolean => NOTE.test(line);

function readHeaders(textLines: string[]): Map<string, string> {
  const headers = textLines.map((line) => HEADER.exec(line)).filter((match) => match !== null);
  return new Map(headers.map(([, name = '', value = '']) => [name.trim().toUpperCase(), value.trim()]));
}

/** A space after a syllable ends its word, unless an editor has padded every line alike. */
function withoutPadding(textLines: string[]): string[] {
  const paddings = textLines.filter((line) => line.trim()).map((line) => line.length - line.trimEnd().length);
  const padding = paddings.reduce((least, length) => Math.min(least, length));
  return textLines.map((line) => line.slice(0, line.length - padding));
}

/** The two voices of a duet become one run of lines. */
export function parseUltraStar(textLines: string[]): TimedLyrics {
  const headers = readHeaders(textLines);
  const numberIn = (name: string): number => Number((headers.get(name) ?? '').replace(',', '.'));
  const [bpm, gapMs] = [numberIn('BPM'), numberIn('GAP')];
  if (!(bpm >= 1 && Number.isFinite(bpm)))
    throw unreadableText('The UltraStar file needs a tempo, such as #BPM:297,5.');
  if (!Number.isFinite(gapMs)) throw unreadableText('#GAP is not a number of milliseconds.');
  const isRelative = headers.get('RELATIVE')?.toLowerCase() === 'yes';
  const secondsAt = (beat: number): number => gapMs / 1000 + (beat * 60) / (bpm * BEATS_PER_COUNT);

  let current: Syllable[] = [];
  const lines = [current];
  let origin = 0;
  for (const [at, line] of withoutPadding(textLines).entries()) {
    if (/^\s*E(ND)?\s*$/i.test(line)) break;
    const note = NOTE.exec(line);
    const lineBreak = LINE_BREAK.exec(line);
    if (note) {
      const beat = origin + Number(note[1]);
      // A tilde holds the last vowel over another note.
      const text = (note[3] ?? '').replaceAll('~', '');
      const endSeconds = secondsAt(beat + Number(note[2]));
      const held = text.trim() ? undefined : current.at(-1);
      if (held) Object.assign(held, { text: held.text + text, endSeconds });
      else current.push({ text, startSeconds: secondsAt(beat), endSeconds });
    } else if (lineBreak || /^\s*P\s*\d\s*$/.test(line)) {
      origin = lineBreak && isRelative ? origin + Number(lineBreak[2] ?? lineBreak[1] ?? 0) : 0;
      lines.push((current = []));
    } else if (line.trim() && !HEADER.test(line)) {
      throw unreadableText(`Line ${at + 1} is not an UltraStar header, note or line break.`);
    }
  }
  return {
    lines,
    details: detailsFromText({
      title: headers.get('TITLE'),
      artist: headers.get('ARTIST'),
      genre: headers.get('GENRE'),
    }),
    audioFileName: headers.get('AUDIO') ?? headers.get('MP3'),
    warnings: [],
  };
}
