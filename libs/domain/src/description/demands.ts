import type { Clause, Item } from './clauses.ts';
import type { Role } from './meaning.ts';
import { isNoise } from './further-sounds.ts';
import { refuse, refuseAsUnclear } from './refusal.ts';

/** `alone`: this and nothing else. `spare`: this must stay, whatever else does. */
export type Fate = 'alone' | 'spare' | 'remove';

export interface Demand {
  item: Item;
  fate: Fate;
  /** The clause says "only", or "isolate". */
  insists: boolean;
}

export const CHOOSE_ONE = 'Choose one of the sounds, or join them with "and".';

const VERBS: Role[] = ['extract', 'wish', 'spare', 'spared', 'remove', 'removed', 'particle', 'not', 'only'];

const count = ({ before, after }: Clause, ...roles: Role[]): number =>
  [...before, ...after].filter(({ role }) => roles.includes(role)).length;

const isNegative = (clause: Clause): boolean => count(clause, 'remove', 'removed', 'particle', 'not') > 0;

const says = ({ before, after }: Clause, ...phrases: string[]): boolean =>
  [...before, ...after].some(({ phrase }) => phrases.includes(phrase));

/** "leave the bass alone" spares it, where "leave only the bass" does not spare the rest. */
const leavesAlone = (clause: Clause): boolean => says(clause, 'leave', 'leaving') && says(clause, 'alone');

/** What the clause's own words ask, if it has any. */
function statedFate(clause: Clause, previous: Clause | undefined): Fate | undefined {
  const words = [...clause.before, ...clause.after];
  if (words.length === 0) return undefined;
  const hasParticle = count(clause, 'particle') > 0;
  const negations = count(clause, 'not');
  // The particle of "cut out" and "pull out" adds nothing to its verb.
  const removals = count(clause, 'remove', 'removed') || Number(hasParticle && count(clause, 'extract') === 0);
  // "get the vocals out" is said by those who want them and by those who do not. Nobody wants a hum.
  const getsOut =
    ((says(clause, 'get', 'getting', 'rip') && says(clause, 'out')) ||
      (count(clause, 'extract') > 0 && says(clause, 'off', 'away'))) &&
    count(clause, 'remove', 'removed') === 0 &&
    !clause.items.every(isNoise);
  if (removals > 1 || negations > 1 || getsOut) refuseAsUnclear();
  // In "remove the drums and the bass stays", nothing shows where the list ends.
  if (count(clause, 'spared') > 0 && removals + negations > 0) refuseAsUnclear();

  if (negations === 0) {
    if (removals > 0) return 'remove';
    if (leavesAlone(clause)) return 'spare';
    return count(clause, 'spare', 'spared') > 0 && count(clause, 'only', 'extract') === 0 ? 'spare' : 'alone';
  }
  if (removals > 0 || says(clause, 'touch')) return 'spare';
  if (count(clause, 'only', 'extract') > 0) refuseAsUnclear();
  // "remove the vocals but not the drums" borrows its verb.
  const borrowsRemoval = words.length === 1 && previous && isNegative(previous) && count(previous, 'not') === 0;
  return borrowsRemoval ? 'spare' : 'remove';
}

/** "everything but X" and "no instruments except X": the exception gets the opposite of the whole. */
export function fateOfException(whole: Demand | undefined, exceptions: Item[]): Fate {
  if (!whole) return 'remove';
  const { item, fate } = whole;
  if (item.role === 'nothing') return fate === 'remove' ? 'remove' : 'alone';
  // "all the drums but the kick"
  const isPart = exceptions.every(({ partOf }) => partOf === item.sound);
  if (item.role === 'sound' && item.sound !== 'instrumental' && !isPart) refuseAsUnclear();
  if (fate !== 'remove') return 'remove';
  return item.role === 'all' || item.role === 'rest' ? 'alone' : 'spare';
}

/** A clause with no verb of its own continues a list: "no vocals, drums or bass", "drums, bass only". */
function inheritedFate(clauses: Clause[], index: number, earlier: Demand | undefined): Fate {
  const clause = clauses[index];
  if (clause?.link === 'except') return fateOfException(earlier, clause.items);
  if (clause?.link === 'break' || clause?.items.every(({ nuance }) => nuance === 'version')) return 'alone';

  const leader = clauses.slice(0, index).findLast((other) => count(other, ...VERBS) > 0 || other.link === 'except');
  if (earlier && leader) {
    // "not the drums, the bass" corrects itself.
    if (leader.before.length === 1 && count(leader, 'not') === 1) refuseAsUnclear();
    // "no vocals, drums please" is a list of two or a wish for the drums.
    const isPair = leader === clauses[index - 1] && leader.items.length + (clause?.items.length ?? 0) === 2;
    if (isPair && says(leader, 'no', 'without') && clauses[index + 1]?.link !== 'comma') refuseAsUnclear();
    const continuesList = clause?.link === 'comma' && (leader.before.length > 0 || leader.link === 'except');
    return continuesList || earlier.fate !== 'remove' ? earlier.fate : refuseAsUnclear();
  }
  const closer = clauses.slice(index + 1).find((other) => other.link !== 'comma' || count(other, ...VERBS) > 0);
  const closesList = closer?.link === 'comma' && closer.before.length === 0;
  return (closesList ? statedFate(closer, undefined) : undefined) ?? 'alone';
}

/** What follows "from" is the recording, what a kept sound is to be parted from, or more of a name. */
function demandsOfSource({ items }: Clause, earlier: Demand | undefined): Demand[] {
  if (!earlier) refuseAsUnclear();
  return items.flatMap((item): Demand[] => {
    if (item.role === 'unknown') return [{ ...earlier, item }];
    // "the kick from the drums" says where it is to be found.
    if (item.role !== 'sound' || earlier.item.partOf === item.sound || earlier.item.role === 'unknown') return [];
    if (earlier.fate !== 'remove') return [{ item, fate: 'remove', insists: false }];
    if (earlier.item.further === 'reverb') return [];
    const isRecording =
      item.sound === 'instrumental' || earlier.item.sound === 'noise' || earlier.item.sound === 'instrumental';
    return isRecording ? [{ item, fate: 'spare', insists: false }] : refuseAsUnclear();
  });
}

/** What is to become of each thing that the clauses name. */
export function demandsOf(all: Clause[]): Demand[] {
  for (const clause of all) {
    const dangles = clause.items.length === 0 && (isNegative(clause) || clause.link === 'except');
    // "but drumless": the exception is the clause that follows.
    const next = all[all.indexOf(clause) + 1];
    if (clause.unfinished || (dangles && (isNegative(clause) || next?.link !== 'break'))) refuseAsUnclear();
  }
  const clauses = all.filter(({ items }) => items.length > 0);
  const demands: Demand[] = [];
  for (const [index, clause] of clauses.entries()) {
    const earlier = demands.at(-1);
    const stated = statedFate(clause, clauses[index - 1]);
    if (clause.link === 'from' && stated === undefined) {
      demands.push(...demandsOfSource(clause, earlier));
      continue;
    }
    // "I am the singer" and "there is noise" ask for nothing. The name of a strange sound may be a sentence.
    const reports = clause.states && !stated && clause.link !== 'except';
    if (reports && clause.items.every(({ role }) => role === 'sound')) refuseAsUnclear();
    // In "everything but the drums removed", either the drums go or all else does.
    const trails = clause.link === 'except' && clause.before.length === 0 && isNegative(clause);
    if (trails && earlier?.item.role === 'all') refuseAsUnclear();
    const isException = clause.link === 'except' && clause.before.length === 0 && !isNegative(clause);
    const fate = isException || !stated ? inheritedFate(clauses, index, earlier) : stated;
    if (clause.hasAlternatives && fate !== 'remove' && clause.items.every(({ role }) => role === 'sound')) {
      if (count(clause, 'not') === 0) refuse(CHOOSE_ONE);
    }
    const insists = count(clause, 'only', 'extract') > 0;
    demands.push(...clause.items.map((item) => ({ item, fate, insists })));
  }
  // "don't remove the drums" and "the song with vocals" say what must not go, and not what should.
  const onlyProtects = (clause: Clause): boolean =>
    isNegative(clause) ||
    leavesAlone(clause) ||
    count(clause, 'spared') > 0 ||
    says(clause, 'with', 'include', 'including');
  if (demands.every(({ item, fate }) => fate === 'spare' || item.role === 'nothing') && clauses.some(onlyProtects))
    refuseAsUnclear();
  return demands;
}
