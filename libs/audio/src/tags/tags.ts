import { STEM_NAMES, stemLabel } from '#domain';
import type { TempoAndKey } from '../analysis/music-analyzer.ts';

/** Between the values of a field that has several, as in ID3v2.4. */
export const VALUE_SEPARATOR = '\0';

export interface Note {
  kind: 'comment' | 'lyrics';
  text: string;
  description: string;
  /** ISO 639-2, or `XXX`. */
  language: string;
}

export interface TimedLyrics {
  language: string;
  lines: { seconds: number; text: string }[];
}

export interface Rating {
  /** From 0 to 5. */
  stars: number;
  /** Programs disagree on scales, so a rating is written as it was read wherever the format allows. */
  popularimeter?: { owner: string; level: number; plays: number | undefined };
  text?: string;
}

export interface Picture {
  mimeType: string;
  /** As ID3 and FLAC number them: 3 is the front cover. */
  type: number;
  description: string;
  bytes: Buffer;
}

export interface Cue {
  seconds: number;
  /** A point has none, and as a chapter it lasts until the next. */
  endSeconds?: number | undefined;
  title: string;
  /** From a WAV file, where a sampler's loops refer to cues by number. */
  id?: number;
  note?: string | undefined;
}

/** A program's own data or link, as ID3 holds it. */
export interface PrivateData {
  frame: 'GEOB' | 'PRIV' | 'UFID' | 'WXXX';
  /** The owner or description. */
  name: string;
  mimeType?: string;
  fileName?: string;
  bytes: Buffer;
}

/** The chunks that place a WAV file in a session or a sampler, as the input had them. */
export interface Broadcast {
  /** The rate at which the chunks count samples. */
  sampleRate: number;
  channels: number;
  chunks: Partial<Record<'bext' | 'iXML' | 'smpl' | 'inst' | 'acid', Buffer>>;
  /** The part of the input that is left, if not all of it. */
  stretch?: { startFrame: number; frames: number };
}

/** What a file says about itself, in no format's terms. */
export interface Tags {
  /** By the names in `FIELDS`. A field that is not there keeps the file's own name for it. */
  text: Map<string, string>;
  notes?: Note[];
  timedLyrics?: TimedLyrics[];
  ratings?: Rating[];
  pictures?: Picture[];
  cues?: Cue[];
  privateData?: PrivateData[];
  broadcast?: Broadcast | undefined;
  /** Where the last chapter ends. */
  durationSeconds?: number;
  /** About what had to be left out. */
  warnings?: string[];
}

export const NO_TAGS: Tags = { text: new Map() };

export function withText(tags: Tags, fields: Record<string, string | undefined>): Tags {
  const text = new Map(tags.text);
  for (const [name, value] of Object.entries(fields)) {
    if (value) text.set(name, value);
    else text.delete(name);
  }
  return { ...tags, text };
}

/** `Song` becomes `Song (Vocals)`. */
export function tagsForStem(tags: Tags, stemName: string): Tags {
  const title = tags.text.get('title');
  return withText(tags, { title: title ? `${title} (${stemLabel(stemName)})` : stemLabel(stemName) });
}

/** Undoes `tagsForStem`. Only a standard stem is recognised without its name. */
export function tagsOfSong(stemTags: Tags, stemName?: string): Tags {
  const labels = (stemName === undefined ? STEM_NAMES : [stemName]).map(stemLabel);
  const label = new RegExp(`(?:^| \\()(?:${labels.join('|')})\\)?$`);
  return withText(stemTags, { title: stemTags.text.get('title')?.replace(label, '') });
}

/** Fills in what the file does not state. The tempo is whole and the key such as `C#m`, as ID3 prescribes. */
export function withTempoAndKey(tags: Tags, { bpm, key }: TempoAndKey): Tags {
  return withText(tags, {
    bpm: tags.text.get('bpm') ?? bpm?.toFixed(0),
    key: tags.text.get('key') ?? key?.replace(' major', '').replace(' minor', 'm'),
  });
}

const NOTES = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];
const FIFTH = 7;
const inOctave = (steps: number): number => ((steps % 12) + 12) % 12;

/** Moves a key written by name, or on the Camelot or Open Key wheel. Undefined for any other notation. */
export function transposeKey(key: string, semitones: number): string | undefined {
  const [, hour, mode] = /^(\d\d?)([abdm])$/i.exec(key) ?? [];
  if (hour) return `${inOctave(Number(hour) - 1 + FIFTH * semitones) + 1}${mode}`;
  const [, letter, accidental, scale] = /^([A-G])([#♯b♭]?)( ?(?:m|[mM](?:in|aj)(?:or)?)?)$/.exec(key) ?? [];
  if (!letter) return undefined;
  const step = accidental ? ('#♯'.includes(accidental) ? 1 : -1) : 0;
  return `${NOTES[inOctave(NOTES.indexOf(letter) + step + semitones)]}${scale}`;
}
