// Reads glossed words as a row of a language's frames. Every way to do so is tried, and they must all agree.
import type { Item } from '../clauses.ts';
import { CHOOSE_ONE, type Demand, type Fate, fateOfException } from '../demands.ts';
import { isNoise } from '../further-sounds.ts';
import { isNamedSound, type Role, type Token } from '../meaning.ts';
import { refuse, refuseAsUnclear } from '../refusal.ts';
import type { Frames } from './language.ts';

type Kind = keyof Frames;

export interface Frame {
  kind: Kind;
  steps: { choices: string[]; optional: boolean }[];
}

interface Match {
  kind: Kind;
  end: number;
  items: Token[];
  /** The finished versions that it names beside its list. */
  versions: Token[];
  source?: { slot: string; token: Token };
  roles: Role[];
  /** What joins the items. */
  joints: Role[];
}

/** A plain phrase has one or two rows. Past these limits it is not plain, and reading it would take long. */
const MAX_TOKENS = 32;
const MAX_TRIES = 200;

const LINKS: Role[] = ['comma', 'stop', 'and', 'but'];
const FATES: Partial<Record<Kind, Fate>> = {
  wanted: 'alone',
  only: 'alone',
  kept: 'spare',
  spared: 'spare',
  removed: 'remove',
};

export function compileFrames(sets: Frames[]): Frame[] {
  return sets.flatMap((frames) =>
    (Object.entries(frames) as [Kind, string[]][]).flatMap(([kind, rows]) =>
      rows.map((row) => ({
        kind,
        steps: row
          .split(' ')
          .map((step) => ({ choices: step.replace('?', '').split('|'), optional: step.endsWith('?') })),
      })),
    ),
  );
}

const isItem = (token: Token | undefined): token is Token =>
  isNamedSound(token) || ['all', 'rest', 'nothing'].includes(token?.role ?? '');

const isVersion = (token: Token | undefined): boolean => token?.nuance === 'version' || token?.nuance === 'whole';

/** Each list that begins at `start`: "A", "A, B" and "A, B and C", but not "A and B, C". */
function listsAt(tokens: Token[], start: number): Pick<Match, 'items' | 'joints' | 'end'>[] {
  const first = tokens[start];
  if (!isItem(first)) return [];
  let list = { items: [first], joints: [] as Role[], end: start + 1 };
  const lists = [list];
  for (;;) {
    const [joint, next] = [tokens[list.end]?.role, tokens[list.end + 1]];
    if (!joint || !next || !isNamedSound(next) || !isNamedSound(first)) return lists;
    const byComma = joint === 'comma' && list.joints.every((role) => role === 'comma');
    // "No drums, karaoke" does not remove the karaoke.
    if (byComma ? [first, next].some(({ nuance }) => nuance === 'version') : joint !== 'and' && joint !== 'or')
      return lists;
    list = { items: [...list.items, next], joints: [...list.joints, joint], end: list.end + 2 };
    lists.push(list);
  }
}

function stepsFrom(match: Match, choice: string, tokens: Token[]): Match[] {
  const token = tokens[match.end];
  const end = match.end + 1;
  if (choice === 'end') return token ? [] : [match];
  if (choice === 'X') return listsAt(tokens, match.end).map((list) => ({ ...match, ...list }));
  if (!token) return [];
  if (choice === 'V') return isVersion(token) ? [{ ...match, end, versions: [token] }] : [];
  if (/^[PYZ]$/.test(choice)) return isItem(token) ? [{ ...match, end, source: { slot: choice, token } }] : [];
  return token.role === choice ? [{ ...match, end, roles: [...match.roles, token.role] }] : [];
}

/** "The bass of the piano" is no request, where "the kick of the drums" and "the voice of the music" are. */
function sourceFits({ source, items }: Match): boolean {
  if (!source) return true;
  const { sound, role } = source.token;
  if (source.slot === 'Z')
    return role === 'rest' || ['vocals', 'instrumental', 'speech', 'noise'].includes(sound ?? '');
  return items.every((item) => {
    if (item.role === 'unknown') return role === 'sound';
    const clings =
      (isNoise(item) || item.further === 'reverb') && (sound === 'speech' || source.token.nuance === 'voice');
    const inMusic = source.slot === 'Y' && sound === 'instrumental' && item.sound !== 'instrumental';
    return clings || inMusic || (sound !== undefined && item.partOf === sound);
  });
}

function matchesOf({ kind, steps }: Frame, tokens: Token[], start: number): Match[] {
  let matches: Match[] = [{ kind, end: start, items: [], versions: [], roles: [], joints: [] }];
  for (const { choices, optional } of steps) {
    const advanced = matches.flatMap((match) => choices.flatMap((choice) => stepsFrom(match, choice, tokens)));
    matches = optional ? [...matches, ...advanced] : advanced;
    if (matches.length === 0) break;
  }
  return matches
    .filter(({ roles, joints }) => {
      // "No vocals, drums" is a list of two or a wish for the drums, and "not the drums, the bass" corrects itself.
      const lacksVerb = roles.every((role) => role === 'without' || role === 'not');
      return !(lacksVerb && joints.at(-1) === 'comma' && (joints.length === 1 || kind === 'contrary'));
    })
    .filter(sourceFits);
}

/** Sounds with no verb: all of the text, its subject ("drums without bass"), or a version anywhere. */
function bareMatches(tokens: Token[], start: number): Match[] {
  const follows = tokens[start - 1]?.role;
  return listsAt(tokens, start).flatMap((list): Match[] => {
    const next = tokens.slice(list.end).find(({ role }) => !LINKS.includes(role));
    const isSubject = start === 0 && !isItem(next);
    const standsAlone = list.items.length === 1 && follows !== 'and' && tokens[list.end]?.role !== 'and';
    const isFinished =
      standsAlone && (list.items[0]?.nuance === 'version' || (isVersion(list.items[0]) && follows === 'without'));
    return isSubject || isFinished ? [{ kind: 'wanted', versions: [], roles: [], ...list }] : [];
  });
}

function rowsOf(tokens: Token[], frames: Frame[]): Match[][] {
  const matchesAt = new Map<number, Match[]>();
  const rows: Match[][] = [];
  let tries = 0;
  const extend = (row: Match[], from: number): void => {
    if (++tries > MAX_TRIES) refuseAsUnclear();
    if (from === tokens.length) {
      rows.push(row);
      return;
    }
    let start = from;
    while (row.length > 0 && LINKS.includes(tokens[start]?.role ?? 'unknown')) start++;
    if (!matchesAt.has(start)) {
      const all = [...frames.flatMap((frame) => matchesOf(frame, tokens, start)), ...bareMatches(tokens, start)];
      const keyOf = ({ kind, end, items }: Match): string => [kind, end, ...items.map((item) => item.start)].join();
      matchesAt.set(start, [...new Map(all.map((match) => [keyOf(match), match])).values()]);
    }
    for (const match of matchesAt.get(start) ?? []) extend([...row, match], match.end);
  };
  extend([], 0);
  return rows;
}

function fateOf(match: Match, previous: Match | undefined, earlier: Demand | undefined): Fate {
  if (match.kind === 'excepted') return earlier ? fateOfException(earlier, match.items as Item[]) : refuseAsUnclear();
  if (match.kind !== 'contrary') return FATES[match.kind] ?? 'alone';
  if (!earlier || !previous) return 'remove';
  if (previous.kind === 'contrary') return earlier.fate;
  if (earlier.fate !== 'remove') return 'remove';
  // "Remove the vocals but not the drums" borrows its verb. "Without vocals, no drums" has none to lend.
  return previous.roles.includes('remove') || previous.roles.includes('particle') ? 'spare' : refuseAsUnclear();
}

function demandsOfRow(row: Match[]): Demand[] {
  const demands: Demand[] = [];
  for (const [index, match] of row.entries()) {
    const fate = fateOf(match, row[index - 1], demands.at(-1));
    const add = (item: Token | Item, as: Fate): number =>
      demands.push({ item: item as Item, fate: as, insists: match.kind === 'only' });
    if (match.joints.includes('or') && fate !== 'remove') refuse(CHOOSE_ONE);
    for (const item of match.items) add(item, match.kind === 'cleaned' && isNoise(item) ? 'remove' : fate);
    for (const item of match.versions) add(item, 'alone');
    if (match.source?.slot === 'Z') add(match.source.token, 'remove');
    if (match.kind === 'cleaned' && !match.items.some(isNoise))
      add({ role: 'sound', sound: 'noise', start: -1, end: -1 }, 'remove');
  }
  // "Don't remove the drums" says what must not go, and not what should.
  if (demands.every(({ fate }) => fate === 'spare') && row.some(({ kind }) => kind === 'spared')) refuseAsUnclear();
  return demands;
}

/** What each way of reading the tokens asks for. */
export function demandsByFrames(tokens: Token[], frames: Frame[]): Demand[][] {
  if (tokens.length === 0 || tokens.length > MAX_TOKENS) return [];
  return rowsOf(tokens, frames).map(demandsOfRow);
}
