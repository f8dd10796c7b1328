import type { Tags } from '../input/read-tags.ts';

type Cover = NonNullable<Tags['cover']>;

const FRONT_COVER = 3;
const [ID3_UTF16, ID3_UTF8] = [1, 3];

// prettier-ignore
const RIFF_INFO_IDS = new Map(Object.entries({
  title: 'INAM', artist: 'IART', album: 'IPRD', date: 'ICRD', genre: 'IGNR', track: 'IPRT', comment: 'ICMT',
  copyright: 'ICOP',
}));
// prettier-ignore
const ID3_IDS = new Map(Object.entries({
  title: 'TIT2', artist: 'TPE1', album: 'TALB', album_artist: 'TPE2', date: 'TDRC', genre: 'TCON', track: 'TRCK',
  disc: 'TPOS', composer: 'TCOM', copyright: 'TCOP', publisher: 'TPUB', tbpm: 'TBPM', bpm: 'TBPM', tkey: 'TKEY',
  tsrc: 'TSRC', isrc: 'TSRC',
}));

function uint32BigEndian(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

export function riffChunk(id: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(id), uint32BigEndian(body.length).reverse(), body, Buffer.alloc(body.length % 2)]);
}

/** ID3v2.4 with UTF-8 text, or for older players v2.3 with UTF-16. Most sizes use seven bits of each byte. */
export function id3Tag({ text, cover }: Tags, version: 3 | 4 = 4): Buffer {
  const size = (body: Buffer): Buffer => Buffer.from([21, 14, 7, 0].map((shift) => (body.length >> shift) & 0x7f));
  const encoded = (value: string): Buffer =>
    version === 4 ? Buffer.from(value) : Buffer.from(`\ufeff${value}`, 'utf16le');
  const frame = (id: string, ...parts: Buffer[]): Buffer => {
    const body = Buffer.concat([Buffer.of(version === 4 ? ID3_UTF8 : ID3_UTF16), ...parts]);
    const length = version === 4 ? size(body) : uint32BigEndian(body.length);
    return Buffer.concat([Buffer.from(id), length, Buffer.alloc(2), body]);
  };
  const frames = [...text].map(([key, value]) => {
    if (key === 'date' && version === 3) return frame('TYER', encoded(value.slice(0, 4)));
    if (key === 'comment') return frame('COMM', Buffer.from('XXX'), encoded('\0'), encoded(value));
    const id = ID3_IDS.get(key);
    return id ? frame(id, encoded(value)) : frame('TXXX', encoded(`${key}\0`), encoded(value));
  });
  if (cover) {
    frames.push(frame('APIC', Buffer.from(`${cover.mimeType}\0`), Buffer.of(FRONT_COVER), encoded('\0'), cover.bytes));
  }
  const body = Buffer.concat(frames);
  return Buffer.concat([Buffer.from('ID3'), Buffer.of(version, 0, 0), size(body), body]);
}

/** Editors read WAV's own INFO list; music libraries read the ID3 chunk, which alone can hold a picture. */
export function wavTagChunks(tags: Tags): Buffer {
  if (tags.text.size === 0 && !tags.cover) return Buffer.alloc(0);
  const info = [...tags.text].flatMap(([key, value]) => {
    const id = RIFF_INFO_IDS.get(key);
    return id ? [riffChunk(id, Buffer.from(`${value}\0`))] : [];
  });
  return Buffer.concat([riffChunk('LIST', Buffer.from('INFO'), ...info), riffChunk('id3 ', id3Tag(tags))]);
}

/** A FLAC picture block in base64, which is how Vorbis comments hold a cover. Its dimensions may be left as zero. */
export function vorbisPicture({ mimeType, bytes }: Cover): string {
  const descriptionAndDimensions = Buffer.alloc(5 * 4);
  return Buffer.concat([
    uint32BigEndian(FRONT_COVER),
    uint32BigEndian(mimeType.length),
    Buffer.from(mimeType),
    descriptionAndDimensions,
    uint32BigEndian(bytes.length),
    bytes,
  ]).toString('base64');
}

/** The text of an ffmpeg metadata file, which unlike a command line has no length limit. */
export function ffmpegMetadata(text: Iterable<[string, string]>): string {
  const escape = (raw: string): string => raw.replace(/[=;#\\\n\r]/g, '\\$&');
  // ffmpeg takes a line that ends in a backslash, even an escaped one, to continue on the next.
  const lines = [...text].map(([key, value]) => `${escape(key)}=${escape(value).replace(/\\$/, '\\ ')}\n`);
  return `;FFMETADATA1\n${lines.join('')}`;
}
