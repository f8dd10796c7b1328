import { DESCRIBES_THE_SOUND, seratoFromField } from './dj-data.ts';
import { fieldNamed } from './fields.ts';
import { LITERAL_GENRE } from './id3-frames.ts';
import type { NativeTag } from './native-tags.ts';
import { type Cue, type Note, type PrivateData, type Rating, type Tags, VALUE_SEPARATOR } from './tags.ts';

/** The fields of the library's values for those frames that are not plain text. */
interface Structured {
  text?: string;
  descriptor?: string;
  description?: string;
  language?: string;
  url?: string;
  email?: string;
  rating?: number;
  counter?: number;
  type?: string;
  filename?: string;
  owner_identifier?: string;
  data?: Uint8Array;
  identifier?: Uint8Array;
  info?: { startTime: number; endTime: number };
  frames?: Map<string, unknown>;
  timeStampFormat?: number;
  syncText?: { text: string; timestamp: number }[];
}

/** These describe the container, the encoding or the sound of the input, and would be wrong on a stem. */
const NOT_CARRIED =
  /^(encode[dr]|encoding|major_brand|minor_version|compatible_brands|handler_name|vendor_id|creation_time|duration|length$|tlen|bps|number_of_|_statistics|itun|gapless|replaygain|r128|mp3gain|acoustid[_ ]fingerprint|id3v2_priv|waveformatextensible|cuesheet|timecode$|coverart|metadata_block|coding_history|serato_|wm\/|wmfsdk|isvbr|deviceconformance|peakvalue|averagelevel|com\.(apple|android)|(product|modification|material_package|operational_pattern|application|toolkit)_|(generation_)?uid$|company_name)/i;
const COMMENT = /^(comments?|comm?|©cmt|icmt)$/i;
const LYRICS = /^(lyrics(-.*)?|unsynced ?lyrics|uslt|ult|©lyr|wm\/lyrics)$/i;
const RATING = /^(rating(:.*)?|rate|fmps_rating|wm\/shareduserrating)$/i;
const NUMERIC_GENRE = /^(\(\d+\)|\d+$|\((RX|CR)\))/;
const TIMED_IN_MILLISECONDS = 2;
const FRONT_COVER = 3;
const PICTURE_SIGNATURES = Object.entries({
  'image/jpeg': /^\xff\xd8/,
  'image/png': /^\x89PNG/,
  'image/gif': /^GIF8/,
  'image/bmp': /^BM/,
  'image/webp': /^RIFF.{4}WEBP/s,
});
/** A word from the library's name for each type of picture, in the order of their numbers. */
// prettier-ignore
const PICTURE_TYPES = [
  'other', '32x32', 'other file icon', 'cover (front', 'cover (back', 'leaflet', 'media', 'lead artist', 'artist',
  'conductor', 'band/orchestra', 'composer', 'lyricist', 'recording location', 'during recording', 'during performance',
  'movie', 'a bright', 'illustration', 'band/artist', 'publisher',
];

const toBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const clean = (text: unknown): string => (typeof text === 'string' ? text.replace(/[\0\ufeff]/g, '') : '');
const languageOf = (code = ''): string => (/^[a-z]{3}$/i.test(code) ? code : 'XXX');

/** Traktor and Mixxx count 51 to the star. Most others follow Windows. */
function starsOfLevel(level: number): number {
  return level % 51 === 0 ? level / 51 : [1, 32, 96, 160, 224].filter((least) => level >= least).length;
}

function ratingOfText(name: string, text: string): Rating | undefined {
  const value = Number(text);
  if (!(value >= 0 && value <= 255)) return undefined;
  if (/^(fmps_|rating:)/i.test(name)) return { stars: 5 * Math.min(value, 1) };
  if (/^wm/i.test(name)) return { stars: [1, 13, 38, 63, 87].filter((least) => value >= least).length };
  return { stars: value <= 5 ? value : value <= 100 ? value / 20 : starsOfLevel(value), text };
}

/** Gathers one native tag's entries. */
class Interpreter {
  readonly tags = {
    text: new Map(),
    notes: [],
    timedLyrics: [],
    ratings: [],
    pictures: [],
    cues: [],
    privateData: [],
  } as Required<Omit<Tags, 'broadcast' | 'durationSeconds' | 'warnings'>>;
  readonly #format: string;
  readonly #values = new Map<string, Set<string>>();
  readonly #chapters = new Map<string, Cue>();

  constructor({ format, entries }: NativeTag) {
    this.#format = format;
    const textsOf = (id: string): string[] =>
      entries.filter((entry) => entry.id === id).map(({ value }) => clean(value));
    const genres = textsOf(LITERAL_GENRE);
    const genreIsText = genres.length > 0 && !genres.some((genre) => NUMERIC_GENRE.test(genre));
    const [day = ''] = textsOf('TDAT');
    for (const { id, value } of entries) {
      if (id === 'TCON' || id === LITERAL_GENRE) {
        if (genreIsText === (id === LITERAL_GENRE)) this.#addText('genre', String(value), true);
      } else if (id === 'TYER' && /^\d{4}$/.test(day)) {
        this.#addText('date', `${clean(value)}-${day.slice(2)}-${day.slice(0, 2)}`, true);
      } else if (typeof value === 'string' || typeof value === 'number') {
        this.#addEntry(id, String(value));
      } else if (typeof value === 'object' && value !== null) {
        this.#addStructured(id, value);
      }
    }
    for (const [name, values] of this.#values) {
      const all = [...values];
      // A tempo is often there twice, whole and exact.
      const isSingle = ['bpm', 'key', 'date', 'track', 'disc'].includes(name);
      const fullest = all.reduce((best, value) => (name !== 'key' && value.length > best.length ? value : best));
      this.tags.text.set(name, isSingle ? fullest : all.join(VALUE_SEPARATOR));
    }
    this.tags.cues.push(...this.#chapters.values().filter(({ seconds }) => seconds >= 0));
  }

  #addEntry(id: string, value: string): void {
    const [, owner, freeName] = /^(?:TXXX|----:([^:]*)):(.*)$/s.exec(id) ?? [];
    if (owner === 'com.serato.dj' || /^serato_/i.test(id)) {
      const object = seratoFromField(freeName ?? id.toUpperCase(), value);
      if (object) this.tags.privateData.push(object);
    } else if (this.#format === 'matroska') {
      // ffmpeg, which follows, reads the rest.
      if (/^(segment|track):/.test(id)) this.#addText(id.replace(/^\w+:/, ''), value, true);
    } else if (id === 'Author' && this.#format === 'asf') {
      this.#addText('artist', value, true);
    } else if (/^description$/i.test(id) && ['vorbis', 'asf'].includes(this.#format)) {
      this.#addText('comment', value, true);
    } else {
      // An unknown frame or atom has a code, not a name that would mean something elsewhere.
      const isNamed = freeName !== undefined || !/^(ID3v2|iTunes|RIFF)/.test(this.#format);
      this.#addText(freeName ?? id, value, isNamed);
    }
  }

  #addText(spelling: string, raw: string, isNamed: boolean): void {
    const text = clean(raw);
    const known = fieldNamed(spelling);
    const [, chapter, part] = /^chapter(\d+)(name|url)?$/i.exec(spelling) ?? [];
    if (!text.trim()) return;
    if (COMMENT.test(spelling) || LYRICS.test(spelling)) {
      this.#addNote(COMMENT.test(spelling) ? 'comment' : 'lyrics', { text });
    } else if (RATING.test(spelling)) {
      const rating = ratingOfText(spelling, text);
      if (rating && this.tags.ratings.length === 0) this.tags.ratings.push(rating);
      if (/^(fmps_|rating:)/i.test(spelling)) this.#addValues(spelling, [text]);
    } else if (chapter) {
      const cue = this.#chapters.get(chapter) ?? { seconds: NaN, title: '' };
      this.#chapters.set(chapter, cue);
      if (!part) cue.seconds = text.split(':').reduce((seconds, field) => 60 * seconds + Number(field), 0);
      else if (/name/i.test(part)) cue.title = text;
    } else if (/^coverart$/i.test(spelling)) {
      this.#addPicture({ data: Buffer.from(text, 'base64') });
    } else if (known ?? (isNamed && clean(spelling) && !NOT_CARRIED.test(spelling))) {
      const isUnset = (known === 'bpm' && Number(text) === 0) || (known === 'key' && /^(none|off)$/i.test(text));
      const values = raw.split(VALUE_SEPARATOR).map(clean).filter(Boolean);
      // MP4 gives a number that has no total as `3/0`.
      const isCount = known === 'track' || known === 'disc';
      if (!isUnset) this.#addValues(known ?? clean(spelling), isCount ? [text.replace(/\/0$/, '')] : values);
    }
  }

  #addValues(name: string, values: string[]): void {
    const all = this.#values.get(name) ?? new Set();
    for (const value of values) all.add(value);
    this.#values.set(name, all);
  }

  #addNote(kind: Note['kind'], { text, descriptor, language }: Structured): void {
    const note = { kind, text: clean(text), description: clean(descriptor), language: languageOf(language) };
    if (note.text && !NOT_CARRIED.test(note.description)) this.tags.notes.push(note);
  }

  #addPrivate(frame: PrivateData['frame'], owner: unknown, bytes: Uint8Array, more: Partial<PrivateData> = {}): void {
    const name = clean(owner);
    if (!DESCRIBES_THE_SOUND.test(name)) this.tags.privateData.push({ frame, name, bytes: toBuffer(bytes), ...more });
  }

  /** Its type is taken from its bytes, since the stated one is often wrong. */
  #addPicture({ data = new Uint8Array(), type = '', description }: Structured): void {
    const bytes = toBuffer(data);
    const [mimeType] = PICTURE_SIGNATURES.find(([, pattern]) => pattern.test(bytes.toString('latin1', 0, 12))) ?? [];
    const number = PICTURE_TYPES.findLastIndex((name) => type.toLowerCase().startsWith(name));
    if (!mimeType) return;
    this.tags.pictures.push({
      mimeType,
      type: number < 0 ? FRONT_COVER : number,
      description: clean(description),
      bytes,
    });
  }

  #addStructured(id: string, value: Structured): void {
    const { data, identifier, info, rating, syncText } = value;
    if (COMMENT.test(id) || LYRICS.test(id)) this.#addNote(COMMENT.test(id) ? 'comment' : 'lyrics', value);
    else if (id === 'GEOB' && data) {
      this.#addPrivate(id, value.description, data, { mimeType: clean(value.type), fileName: clean(value.filename) });
    } else if (id === 'PRIV' && data) this.#addPrivate(id, value.owner_identifier, data);
    else if (id === 'UFID' && identifier) this.#addPrivate(id, value.owner_identifier, identifier);
    else if (id === 'WXXX') this.#addPrivate(id, value.description, Buffer.from(clean(value.url), 'latin1'));
    else if (id === 'POPM' && rating !== undefined) {
      const popularimeter = { owner: clean(value.email), level: rating, plays: value.counter };
      this.tags.ratings.push({ stars: starsOfLevel(rating), popularimeter });
    } else if (id === 'CHAP' && info) {
      const title = clean(value.frames?.get('TIT2'));
      this.tags.cues.push({ seconds: info.startTime / 1000, endSeconds: info.endTime / 1000, title });
    } else if (syncText && value.timeStampFormat === TIMED_IN_MILLISECONDS) {
      const lines = syncText.map(({ text, timestamp }) => ({ seconds: timestamp / 1000, text: clean(text) }));
      this.tags.timedLyrics.push({ language: languageOf(value.language), lines });
    } else if (['TIPL', 'TMCL', 'IPLS'].includes(id)) {
      for (const [role, names] of Object.entries(value)) this.#addText(role, String(names), true);
    } else if (data) this.#addPicture(value);
  }
}

/** Of a file with several tags, each field and each kind of thing comes from the first that has it. */
export function interpretTags(nativeTags: NativeTag[]): Tags {
  const all = nativeTags.map((tag) => new Interpreter(tag).tags);
  const first = <Item>(lists: Item[][]): Item[] => lists.find((list) => list.length > 0) ?? [];
  const text = new Map<string, string>();
  const taken = new Set<string>();
  for (const [name, value] of all.flatMap((tags) => [...tags.text])) {
    if (!taken.has(name.toLowerCase())) text.set(name, value);
    taken.add(name.toLowerCase());
  }
  const notesOf = (kind: Note['kind']): Note[] =>
    first(all.map(({ notes }) => notes.filter((note) => note.kind === kind)));
  return {
    text,
    notes: [...notesOf('comment'), ...notesOf('lyrics')],
    timedLyrics: first(all.map(({ timedLyrics }) => timedLyrics)),
    ratings: first(all.map(({ ratings }) => ratings)),
    pictures: first(all.map(({ pictures }) => pictures)),
    cues: first(all.map(({ cues }) => cues)),
    privateData: first(all.map(({ privateData }) => privateData)),
  };
}
