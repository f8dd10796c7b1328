import { latin1, uint32BigEndian } from './bytes.ts';
import { chapterEnd } from './cues.ts';
import { fieldsOf, numberOfTotal } from './fields.ts';
import { id3Container, id3Frame } from './id3-frames.ts';
import { type PrivateData, type Rating, type Tags, VALUE_SEPARATOR } from './tags.ts';

const [LATIN1, UTF16, UTF8] = [0, 1, 3];
const [IN_MILLISECONDS, LYRICS] = [2, 1];
const TOP_LEVEL_AND_ORDERED = 3;
const MAX_LISTED_CHAPTERS = 255;
const NO_BYTE_OFFSET = 0xffff_ffff;
/** Explorer and most players read this owner's rating, on this scale. */
const USUAL_RATER = 'Windows Media Player 9 Series';
const LEVEL_BY_STARS = [0, 1, 64, 128, 196, 255];

const milliseconds = (seconds: number): Buffer => uint32BigEndian(Math.min(Math.round(seconds * 1000), 0xffff_ffff));

class Id3Writer {
  readonly #tags: Tags;
  readonly #version: 3 | 4;

  constructor(tags: Tags, version: 3 | 4) {
    this.#tags = tags;
    this.#version = version;
  }

  frames(): Buffer[] {
    const { ratings = [], privateData = [], pictures = [] } = this.#tags;
    return [
      ...this.#fields(),
      ...this.#notes(),
      ...ratings.map((rating) => this.#rating(rating)),
      ...this.#chapters(),
      ...privateData.map((data) => this.#private(data)),
      ...pictures.map(({ mimeType, type, description, bytes }, index) => {
        // Pictures are told apart by their descriptions.
        const isTaken = pictures.slice(0, index).some((earlier) => earlier.description === description);
        const name = this.#text(`${description}${isTaken ? ` ${index + 1}` : ''}\0`);
        return this.#encodedFrame('APIC', latin1(`${mimeType}\0`), Buffer.of(type), name, bytes);
      }),
    ];
  }

  #text(text: string): Buffer {
    return this.#version === 4 ? Buffer.from(text) : Buffer.from(`\ufeff${text}`, 'utf16le');
  }

  #encodedFrame(id: string, ...parts: Buffer[]): Buffer {
    return id3Frame(this.#version, id, Buffer.of(this.#version === 4 ? UTF8 : UTF16), ...parts);
  }

  #fields(): Buffer[] {
    const isOld = this.#version === 3;
    const frame = (id: string, value: string): Buffer => this.#encodedFrame(id, this.#text(value));
    return fieldsOf(this.#tags).flatMap(({ name, id3, values, isKnown }) => {
      const value = numberOfTotal(this.#tags, name, values.join(isOld ? '/' : VALUE_SEPARATOR));
      if (!id3) return [];
      if (!isKnown || !/^[TWM][A-Z\d]{3}$/.test(id3)) {
        return this.#encodedFrame('TXXX', this.#text(`${id3}\0`), this.#text(value));
      }
      if (id3.startsWith('W')) return values.map((url) => id3Frame(this.#version, id3, latin1(url)));
      const [, year, month, day] = /^(\d{4})(?:-(\d\d)-(\d\d))?/.exec(value) ?? [];
      if (isOld && year && id3 === 'TDRC') return [frame('TYER', year), ...(day ? [frame('TDAT', day + month!)] : [])];
      return isOld && year && id3 === 'TDOR' ? frame('TORY', year) : frame(id3, value);
    });
  }

  #notes(): Buffer[] {
    const { notes = [], timedLyrics = [] } = this.#tags;
    // A tag may hold one of each kind, language and description.
    const groups = Map.groupBy(notes, ({ kind, language, description }) => `${kind}${language}${description}`);
    const plain = [...groups.values()].map((group) => {
      const { kind, language, description } = group[0]!;
      const text = this.#text(group.map((note) => note.text).join('\n'));
      return this.#encodedFrame(
        kind === 'lyrics' ? 'USLT' : 'COMM',
        latin1(language),
        this.#text(`${description}\0`),
        text,
      );
    });
    const timed = timedLyrics.map(({ language, lines }) => {
      const body = Buffer.concat(
        lines.flatMap(({ seconds, text }) => [this.#text(`${text}\0`), milliseconds(seconds)]),
      );
      return this.#encodedFrame('SYLT', latin1(language), Buffer.of(IN_MILLISECONDS, LYRICS), this.#text('\0'), body);
    });
    return [...plain, ...timed];
  }

  #rating({ stars, popularimeter }: Rating): Buffer {
    const { owner = USUAL_RATER, level = LEVEL_BY_STARS[Math.round(stars)]!, plays } = popularimeter ?? {};
    const counter = plays === undefined ? [] : [uint32BigEndian(Math.min(plays, 0xffff_ffff))];
    return id3Frame(this.#version, 'POPM', latin1(`${owner}\0`), Buffer.of(level), ...counter);
  }

  /** A DJ's hot cues are not made into chapters, since ID3 holds the program's own data. */
  #chapters(): Buffer[] {
    const { cues = [] } = this.#tags;
    const ids = cues.map((_, index) => latin1(`chp${index}\0`));
    const chapters = cues.map(({ seconds, title }, index) => {
      const times = [milliseconds(seconds), milliseconds(chapterEnd(cues, index, this.#tags))];
      const name = title ? [this.#encodedFrame('TIT2', this.#text(title))] : [];
      return id3Frame(
        this.#version,
        'CHAP',
        ids[index]!,
        ...times,
        uint32BigEndian(NO_BYTE_OFFSET, NO_BYTE_OFFSET),
        ...name,
      );
    });
    if (cues.length === 0 || cues.length > MAX_LISTED_CHAPTERS) return chapters;
    const contents = [latin1('toc\0'), Buffer.of(TOP_LEVEL_AND_ORDERED, cues.length), ...ids];
    return [id3Frame(this.#version, 'CTOC', ...contents), ...chapters];
  }

  #private({ frame, name, mimeType = '', fileName = '', bytes }: PrivateData): Buffer {
    if (frame === 'WXXX') return this.#encodedFrame(frame, this.#text(`${name}\0`), bytes);
    if (frame !== 'GEOB') return id3Frame(this.#version, frame, latin1(`${name}\0`), bytes);
    const [type, names] = [latin1(`${mimeType}\0`), [`${fileName}\0`, `${name}\0`]];
    // Serato writes its objects' names in Latin-1.
    return names.every((text) => latin1(text).toString('latin1') === text)
      ? id3Frame(this.#version, frame, Buffer.of(LATIN1), type, ...names.map(latin1), bytes)
      : this.#encodedFrame(frame, type, ...names.map((text) => this.#text(text)), bytes);
  }
}

/** ID3v2.4 with UTF-8 text, or for older players v2.3 with UTF-16. It is padded to `minBytes`. */
export function id3Tag(tags: Tags, version: 3 | 4, minBytes = 0): Buffer {
  return id3Container(version, Buffer.concat(new Id3Writer(tags, version).frames()), minBytes);
}
