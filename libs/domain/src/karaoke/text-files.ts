import { StemhouseError } from '../errors.ts';

export const MAX_TEXT_BYTES = 8_000_000;

export interface DecodedText {
  /** Without a byte-order mark. */
  text: string;
  encoding: string;
  warnings: string[];
}

// prettier-ignore
const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]], ['utf-32le', [0xff, 0xfe, 0, 0]], ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]], ['utf-16be', [0xfe, 0xff]],
];
const CODE_PAGE_ALIASES: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };
const WESTERN = 'windows-1252';
/** Western words have an accent here and there. Whole words of them, or symbols among letters, are another script. */
const NOT_WESTERN = /[^\0-\x7f\xa0‘’“”…–—]{4}|[\x80-\x9f]|[a-z][³¹¾¼½£¥¤¦¨¯¸¶±÷][a-z]/i;
/** Leaves out what a Western letter before a quote or an ellipsis, as in `weiß…` or `CAFÉ’S`, would be in UTF-8. */
const SURELY_UTF8 = /[^\0-\x7f\u0240-\u02ff\u0700-\u07ff]/;

export function unreadableText(message: string): StemhouseError {
  return new StemhouseError('unreadable_text', message);
}

/** The standard name of an encoding given as `windows-1251`, `cp1251` or `1251`, if there is such an encoding. */
export function encodingName(label: string): string | undefined {
  const codePage = /^(?:cp|windows-?)?(\d+)$/i.exec(label)?.[1];
  try {
    return new TextDecoder(codePage ? (CODE_PAGE_ALIASES[codePage] ?? `windows-${codePage}`) : label).encoding;
  } catch {
    return undefined;
  }
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    if (!encoding.startsWith('utf-32')) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const character = (at: number): string => String.fromCodePoint(view.getUint32(4 * at, encoding === 'utf-32le'));
    return Array.from({ length: bytes.length / 4 }, (_, at) => character(at)).join('');
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 still shows in its digits and punctuation, which have a zero in every other byte. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked) return marked[0];
  const opening = bytes.subarray(0, 2_000);
  const [even = 0, odd = 0] = [0, 1].map((side) => opening.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.abs(even - odd) <= opening.length / 10) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/**
 * The one reader for lyrics, CSV files and song lists. Unicode is recognised. Other text is read in `codePage`; with
 * none, text that looks Western is read as such with a warning, and the rest is refused.
 */
export function decodeText(bytes: Uint8Array, codePage?: string): DecodedText {
  if (bytes.length > MAX_TEXT_BYTES) throw unreadableText(`The text is over ${MAX_TEXT_BYTES / 1e6} MB.`);
  const unicode = markedEncoding(bytes) ?? (decodeStrictly(bytes, 'utf-8') === undefined ? undefined : 'utf-8');
  const encoding = unicode ?? encodingName(codePage ?? WESTERN) ?? WESTERN;
  // DOS editors end a file with Ctrl-Z, and joining files leaves marks in the middle.
  // eslint-disable-next-line no-control-regex
  const text = decodeStrictly(bytes, encoding)?.replace(/\ufeff|\x1a$/g, '');
  if (text === undefined) throw unreadableText(`The text is not valid ${encoding}. Save it as UTF-8.`);
  if (text.includes('\0')) throw unreadableText('The file is not plain text. Save it as text or CSV, in UTF-8.');
  if (unicode ?? codePage) return { text, encoding, warnings: [] };

  const lines = splitLines(text);
  const lenient = splitLines(new TextDecoder().decode(bytes));
  if (lenient.some((line) => SURELY_UTF8.test(line) && !line.includes('\ufffd'))) {
    const damaged = lenient.findIndex((line) => line.includes('\ufffd'));
    throw unreadableText(`Line ${damaged + 1} is not UTF-8, though other lines are. Retype it, or name the encoding.`);
  }
  const foreign = lines.findIndex((line) => NOT_WESTERN.test(line));
  if (foreign >= 0) {
    throw unreadableText(
      `Line ${foreign + 1} is neither Unicode nor Western European text. ` +
        'Name its encoding, such as windows-1250, windows-1251 or shift_jis, or save it as UTF-8.',
    );
  }
  const sample = /\p{L}{0,12}[^\0-\x7f]\p{L}{0,12}/u.exec(text)?.[0] ?? '';
  const warning = `The text is not Unicode and was read as ${WESTERN}. If "${sample}" is wrong, name its encoding.`;
  return { text, encoding, warnings: [warning] };
}

export function splitLines(text: string): string[] {
  // Without the look-behind, each CR of a long run would be followed to its end again.
  return text.split(/(?<!\r)\r*\n|[\r\u2028\u2029]/);
}

/** Undefined if the encoding lacks a character, or needs a table of several bytes for it. */
export function encodeText(text: string, encoding: string): Uint8Array | undefined {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding.startsWith('utf-32')) return undefined;
  if (encoding.startsWith('utf-16')) {
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), encoding === 'utf-16le');
    return new Uint8Array(view.buffer);
  }
  const characters = Array.from({ length: 256 }, (_, byte) => decodeStrictly(Uint8Array.of(byte), encoding));
  const bytes = Array.from(text, (character) => characters.indexOf(character));
  return bytes.includes(-1) ? undefined : Uint8Array.from(bytes);
}
