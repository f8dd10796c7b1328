const BODY_BYTES = 1_000_000;
/** Just under what the API refuses unread. */
const VALUES = 31_000;

const filled = (piece: string): string => piece.repeat(BODY_BYTES / Buffer.byteLength(piece));
const ideographs = Array.from({ length: 4080 }, (_, at) => String.fromCodePoint(0x4e00 + at)).join('');

/** Each is slow for some reader of text: patterns, trimming, Unicode composition, or the names of hosts. */
const TEXTS = {
  letters: filled('A'),
  blanks: `${filled(' ')}x`,
  accents: `a${filled('\u0301\u0323')}`,
  'a host name': `https://${ideographs}`,
  'a shorter host name': `https://${ideographs.slice(0, 1360)}`,
};
const ZEROS = Array<number>(VALUES).fill(0);
const keys = (prefix: number): object =>
  Object.fromEntries(Array.from({ length: 2_990 }, (_, at) => [`Key ${prefix} ${at}`, -1]));
const KEYS = keys(0);

/** Bodies that no route takes, for each of the two parsers of JSON. */
export const SHAPELESS = [
  ['a megabyte of objects', `[${filled('{},')}{}]`],
  ['a megabyte of brackets', filled('[')],
  ['wide objects', JSON.stringify(Array.from({ length: 10 }, (_, at) => keys(at)))],
  ['deep nesting', '['.repeat(VALUES) + ']'.repeat(VALUES)],
].map(([name, body]) => ({ name, body, status: 'refusal' as const }));

/** A good body again and again, each time with one of its parts grown to the most that is let in. */
export function* withOnePartOversized(value: unknown, path = 'body'): Generator<[name: string, body: unknown]> {
  if (typeof value === 'string') {
    for (const [name, text] of Object.entries(TEXTS)) yield [`${path}: ${name}`, text];
  } else if (Array.isArray(value)) {
    yield [`${path}: numbers`, ZEROS];
    yield [`${path}: empty objects`, ZEROS.slice(VALUES / 2).map(() => ({}))];
    for (const [name, first] of withOnePartOversized(value[0], `${path}.0`)) yield [name, [first]];
  } else if (typeof value === 'object' && value !== null) {
    yield [`${path}: unknown keys`, { ...value, ...KEYS }];
    for (const [key, part] of Object.entries(value)) {
      for (const [name, grown] of withOnePartOversized(part, `${path}.${key}`))
        yield [name, { ...value, [key]: grown }];
    }
  }
}
