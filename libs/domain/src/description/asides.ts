// Reasons ("for my gig") and remarks ("I'm a DJ") ask for nothing, so they are dropped unread. That is safe only while
// they hold nothing that could change the request.
import { isNamedSound, isPadding, type Role, type Token } from './meaning.ts';
import { refuseAsUnclear } from './refusal.ts';

const REMOVING: Role[] = ['remove', 'removed', 'without', 'particle', 'except', 'not'];
const DECIDING: Role[] = [...REMOVING, 'only', 'keep', 'spare', 'spared', 'extract'];
const ASKING: Role[] = [...DECIDING, 'wish', 'make', 'take', 'clean'];
const JOINING: Role[] = ['and', 'or', 'nor', 'also'];

const has = (tokens: Token[], roles: Role[]): boolean => tokens.some(({ role }) => roles.includes(role));
const isWith = ({ role, phrase }: Token): boolean => role === 'with' || phrase === 'with';
const isObject = (token: Token | undefined): boolean =>
  isNamedSound(token) || token?.role === 'all' || token?.role === 'rest';

/** Whether a verb stands at `index`, and nothing but other verbs and padding between it and a sound. */
function beginsRequest(tokens: Token[], index: number): boolean {
  const rest = tokens.slice(index).filter((token) => !isPadding(token));
  const object = rest.findIndex(({ role }) => !ASKING.includes(role));
  return rest[0]?.role === 'clean' || (object > 0 && isObject(rest[object]));
}

function endOf(tokens: Token[], start: number, verbsMayFollow: boolean): number {
  const leads = !tokens.slice(0, start).some(isNamedSound);
  const end = tokens.findIndex((token, index) => {
    const { role, phrase } = token;
    if (index <= start || isPadding(token)) return false;
    if (role === 'comma' || role === 'stop' || role === 'but' || phrase === 'but') return true;
    if (role === 'and') return beginsRequest(tokens, index + 1);
    // "I'm a drummer" and "to sing with the band" go on.
    if (leads) return !isWith(token) && beginsRequest(tokens, index);
    return verbsMayFollow && DECIDING.includes(role) && !tokens.slice(index).some(isObject);
  });
  return end < 0 ? tokens.length : end;
}

/** "For my gig and the tuba too", "so I can remove the tuba", "for a male singer". */
function goesOnAsking(aside: Token[], trails: boolean): boolean {
  return aside.some(({ role, phrase }, index) => {
    const following = aside.slice(index + 1);
    const [next, afterNext] = following;
    const isStrangeNoun = next?.phrase === 'the' && afterNext?.role === 'unknown';
    if (role === 'except' || role === 'without') return true;
    if (role === 'remove' || role === 'keep' || phrase === 'keep') return isStrangeNoun || next?.role === 'unknown';
    if (phrase === 'male' || phrase === 'female') return next?.sound === 'vocals';
    if (!trails || !JOINING.includes(role)) return false;
    return isStrangeNoun || isObject(following.find((token) => !isPadding(token)));
  });
}

/** "A backing track so I can play bass" should lack the bass, but does not say so. */
function impliesRemoval(sounds: Token[], request: Token[]): boolean {
  if (!request.some(({ sound }) => sound === 'instrumental') || has(request, REMOVING)) return false;
  return sounds.some(({ sound, further, nuance }) => {
    if (sound === 'vocals' || sound === 'instrumental' || nuance === 'beat') return false;
    return !request.some((token) => token.sound === sound && token.further === further);
  });
}

/** `trails`: it is no remark that comes before the request, and so can narrow the request or add to it. */
function couldChangeRequest(aside: Token[], request: Token[], trails: boolean): boolean {
  if (trails && has(aside, ['time'])) return true;
  const sounds = aside.filter(isNamedSound);
  const verbs = aside.filter((token) => !isWith(token) && token.role !== 'extract');
  if (sounds.length > 0 && has(verbs, [...DECIDING, 'level'])) return true;
  return goesOnAsking(aside, trails) || impliesRemoval(sounds, request);
}

/** Where a reason or a remark begins. A remark begins a sentence. */
function opensAside(tokens: Token[], index: number): boolean {
  if (tokens[index]?.role === 'purpose') return true;
  const previous = tokens.slice(0, index).findLast((token) => !isPadding(token));
  return tokens[index]?.role === 'aside' && ['comma', 'stop', undefined].includes(previous?.role);
}

function firstAside(tokens: Token[], verbsMayFollow: boolean): [start: number, end: number] | undefined {
  const last = tokens.findIndex(({ role }) => role === 'reason');
  if (last >= 0)
    return [tokens.slice(0, last).findLastIndex(({ role }) => role === 'comma' || role === 'stop') + 1, last + 1];
  const start = tokens.findIndex((_, index) => opensAside(tokens, index));
  return start < 0 ? undefined : [start, endOf(tokens, start, verbsMayFollow)];
}

export interface Parted {
  request: Token[];
  asides: Token[];
}

/** `verbsMayFollow`: the language can put a reason between a sound and its verb. */
export function partAsides(tokens: Token[], verbsMayFollow = false): Parted {
  const request = [...tokens];
  const found: { aside: Token[]; trails: boolean }[] = [];
  for (let span = firstAside(request, verbsMayFollow); span; span = firstAside(request, verbsMayFollow)) {
    const [start, end] = span;
    const aside = request.splice(start, end - start);
    found.push({ aside, trails: aside[0]?.role !== 'aside' || request.slice(0, start).some(isNamedSound) });
    // "I'm a DJ and I need the vocals"
    if (request[start]?.role === 'and' && !request.slice(0, start).some(isNamedSound)) request.splice(start, 1);
  }
  if (found.some(({ aside, trails }) => couldChangeRequest(aside, request, trails))) refuseAsUnclear();
  return { request, asides: found.flatMap(({ aside }) => aside) };
}
