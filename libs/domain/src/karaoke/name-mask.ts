import { StemhouseError } from '../errors.ts';
import { withoutExtension } from '../file-names.ts';
import { type DetailName, detailsFromText, type TrackDetails } from './track-details.ts';

export type MaskField = DetailName | 'index';
export type MaskToken = { field: MaskField } | { literal: string };
/** The tokens of each folder, and last those of the file's name. */
export type Mask = MaskToken[][];

const FIELDS = new Map<string, MaskField>(
  Object.entries({ I: 'index', D: 'disc', '#': 'track', T: 'title', A: 'artist', G: 'genre' } as const),
);
const MAX_FOLDERS = 8;

/** `I D # T A G` are fields, `\` and `/` end a folder, and quoted text and all else are literal. */
export function parseMask(text: string): Mask {
  const refuse = (reason: string): never => {
    throw new StemhouseError('invalid_request', reason);
  };
  let tokens: MaskToken[] = [];
  const parts = [tokens];
  for (const [piece, quoted] of text.matchAll(/"([^"]*)"|[^]/gu)) {
    const field = FIELDS.get(piece);
    if (piece === '"') refuse('A quote in the mask is not closed.');
    else if (piece === '/' || piece === '\\') parts.push((tokens = []));
    else tokens.push(field ? { field } : { literal: quoted ?? piece });
  }
  if (tokens.length === 0) refuse('The mask ends without a file name.');
  const mask = parts.filter((part) => part.length > 0);
  return mask.length > MAX_FOLDERS + 1 ? refuse(`The mask makes more than ${MAX_FOLDERS} folders.`) : mask;
}

/** The shortest text for each field that lets the rest match. Dead ends are remembered, which keeps it quadratic. */
function matchPart(tokens: MaskToken[], name: string): [MaskField, string][] | undefined {
  const deadEnds = new Set<number>();
  const isField = (step: number): boolean => 'field' in (tokens[step] ?? {});

  function match(step: number, at: number): [MaskField, string][] | undefined {
    const token = tokens[step];
    if (!token) return at === name.length ? [] : undefined;
    if ('literal' in token) {
      const literal = token.literal.normalize('NFC');
      const end = at + literal.length;
      return name.slice(at, end).toLowerCase() === literal.toLowerCase() ? match(step + 1, end) : undefined;
    }
    const state = step * (name.length + 1) + at;
    if (deadEnds.has(state)) return undefined;
    const isNumber = token.field === 'track' || token.field === 'index';
    const longest = isNumber ? (/^\d*/.exec(name.slice(at))?.[0].length ?? 0) : name.length - at;
    // With nothing to part it from its neighbour, as in SC810105, a track has the two digits that it is written with.
    const isTwoDigits = token.field === 'track' && (isField(step - 1) || isField(step + 1));
    for (let length = 1; length <= longest; length++) {
      const rest = isTwoDigits && length !== 2 ? undefined : match(step + 1, at + length);
      if (rest) return [[token.field, name.slice(at, at + length)], ...rest];
    }
    deadEnds.add(state);
    return undefined;
  }
  return match(0, 0);
}

/** Reads details from a file's name and the folders above it. Undefined if the path does not fit the mask. */
export function detailsFromPath(mask: Mask, path: string): TrackDetails | undefined {
  const names = withoutExtension(path).normalize('NFC').split('/').slice(-mask.length);
  if (names.length < mask.length) return undefined;
  const matches = mask.map((tokens, part) => matchPart(tokens, names[part] ?? ''));
  if (!matches.every((match) => match !== undefined)) return undefined;
  return detailsFromText(Object.fromEntries(matches.flat()));
}
