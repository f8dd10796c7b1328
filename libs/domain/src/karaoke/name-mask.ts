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

/** For each token, and after the last, the places in the name from which the rest of the mask fits. */
function findFits(tokens: MaskToken[], name: string, isTwoDigits: (step: number) => boolean): Uint8Array[] {
  const isDigit = Array.from({ length: name.length }, (_, at) => /\d/.test(name.charAt(at)));
  let after = new Uint8Array(name.length + 1).fill(1, name.length);
  const fits = [after];
  for (const [step, token] of [...tokens.entries()].reverse()) {
    const here = new Uint8Array(name.length + 1);
    if ('literal' in token) {
      const literal = token.literal.normalize('NFC');
      const lower = literal.toLowerCase();
      for (let at = 0, end = literal.length; end <= name.length; at++, end++) {
        if (after[end] && name.slice(at, end).toLowerCase() === lower) here[at] = 1;
      }
    } else if (isTwoDigits(step)) {
      for (let at = 0; at < name.length; at++) if (after[at + 2] && isDigit[at] && isDigit[at + 1]) here[at] = 1;
    } else {
      const isNumber = token.field === 'track' || token.field === 'index';
      for (let at = name.length - 1; at >= 0; at--) {
        if ((isDigit[at] || !isNumber) && (after[at + 1] || here[at + 1])) here[at] = 1;
      }
    }
    fits.unshift((after = here));
  }
  return fits;
}

/** The shortest text for each field that lets the rest match, in one pass over the name for each token. */
function matchPart(tokens: MaskToken[], name: string): [MaskField, string][] | undefined {
  const fieldAt = (step: number): MaskField | undefined => {
    const token = tokens[step];
    return token && 'field' in token ? token.field : undefined;
  };
  // With nothing to part it from its neighbour, as in SC810105, a track has the two digits that it is written with.
  const isTwoDigits = (step: number): boolean =>
    fieldAt(step) === 'track' && (fieldAt(step - 1) ?? fieldAt(step + 1)) !== undefined;
  const [whole, ...rests] = findFits(tokens, name, isTwoDigits);
  if (!whole?.[0]) return undefined;

  const values: [MaskField, string][] = [];
  let at = 0;
  for (const [step, token] of tokens.entries()) {
    const start = at;
    if ('literal' in token) at += token.literal.normalize('NFC').length;
    else {
      at = isTwoDigits(step) ? at + 2 : (rests[step]?.indexOf(1, at + 1) ?? name.length);
      values.push([token.field, name.slice(start, at)]);
    }
  }
  return values;
}

/** Reads details from a file's name and the folders above it. Undefined if the path does not fit the mask. */
export function detailsFromPath(mask: Mask, path: string): TrackDetails | undefined {
  const names = withoutExtension(path).normalize('NFC').split('/').slice(-mask.length);
  if (names.length < mask.length) return undefined;
  const matches = mask.map((tokens, part) => matchPart(tokens, names[part] ?? ''));
  if (!matches.every((match) => match !== undefined)) return undefined;
  return detailsFromText(Object.fromEntries(matches.flat()));
}
