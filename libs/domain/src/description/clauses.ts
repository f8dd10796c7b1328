import { isPadding, type Meaning, type Role, type Token } from './meaning.ts';

/** One thing that is named: a known sound, "everything", or words that are not known. */
export interface Item extends Meaning {
  role: 'sound' | 'all' | 'nothing' | 'rest' | 'unknown';
  start: number;
  end: number;
}

/** A list of items and the words that say what becomes of them. */
export interface Clause {
  /** What joins it to the clause before. */
  link: Role | undefined;
  before: Token[];
  items: Item[];
  after: Token[];
  hasAlternatives: boolean;
  /** It has a word such as "is" or "has". */
  states: boolean;
  /** It ends in "and", with nothing to follow. */
  unfinished: boolean;
}

const NAMING: Role[] = ['sound', 'all', 'nothing', 'rest', 'unknown'];
const LINKS: Role[] = ['comma', 'stop', 'break', 'except', 'from'];
const INSTRUMENTS = ['vocals', 'drums', 'bass', 'guitar', 'piano', 'other'];
const DRUM_PARTS = ['kick', 'snare', 'toms', 'hi-hat', 'cymbals'];
const PART_OF_A_WHOLE = new Set(['track', 'tracks', 'stem', 'stems', 'part', 'parts', 'version']);

const names = (token: Token | undefined): boolean => token !== undefined && NAMING.includes(token.role);

/** "vocals drums" is a list that lacks its commas, but in "bass drum" and "piano bass" one word narrows the next. */
function isBareList(words: Token[]): boolean {
  const phrases = words.map(({ phrase }) => phrase);
  if (words.some(({ owns }) => owns)) return false;
  if (new Set(words.map(({ sound }) => sound)).size < words.length) return false;
  if (words.every(({ further }) => DRUM_PARTS.includes(further ?? ''))) return true;
  // "Beat" and "808" stand before other names: "808 drums".
  if (words.some(({ phrase, nuance }) => nuance === 'beat' || phrase.startsWith('808'))) return false;
  if (!words.every(({ sound, phrase }) => INSTRUMENTS.includes(sound ?? '') && !phrase.includes(' '))) return false;
  if (phrases.slice(0, -1).some((phrase) => phrase === 'vocal' || phrase === 'drum')) return false;
  return words.length > 2 ? !phrases.includes('drum') : phrases[0] === 'vocals' || phrases[0] === 'drums';
}

/** A run of words is a known sound only if nothing but padding stands beside its name. */
function itemsOf(run: Token[]): Item[] {
  const words = run.filter(names);
  const [first] = words;
  const last = words.at(-1);
  if (!first || !last) return [];
  const adjacent = run.indexOf(last) - run.indexOf(first) === words.length - 1;
  const isVersion = words.every(({ sound, nuance }) => sound === first.sound && nuance === 'version');
  if (!words.some(({ role }) => role === 'unknown')) {
    if (words.length === 1 || isVersion) return [first as Item];
    if (adjacent && isBareList(words)) return words as Item[];
  }
  // "song" belongs to "bird song", where "track" adds nothing to "saxophone track".
  const next = run[run.indexOf(last) + 1];
  const end = next?.role === 'generic' && !PART_OF_A_WHOLE.has(next.phrase) ? next.end : last.end;
  return [{ role: 'unknown', start: first.start, end, further: words.length === 1 ? first.further : undefined }];
}

/** Whether a word that follows a clause's items belongs to them, and does not begin the next clause. */
function standsAfter(token: Token, following: Token[]): boolean {
  const next = following.find((candidate) => !isPadding(candidate));
  const endsClause = next === undefined || LINKS.includes(next.role) || next.role === 'and';
  if (token.role === 'removed' || token.role === 'spared' || token.role === 'particle') return true;
  if (token.role === 'only') return token.phrase === 'just' ? endsClause : !names(next);
  if (token.role === 'remove') return endsClause || next.role === 'particle';
  return token.role === 'extract' && endsClause;
}

/** "an alarm going off" removes nothing, where "take the alarm out" does. */
function isPartOfName(token: Token, run: Token[], clause: Clause): boolean {
  return token.role === 'particle' && run.some(({ role }) => role === 'unknown') && clause.before.length === 0;
}

export function clausesOf(tokens: Token[]): Clause[] {
  const clauses: Clause[] = [];
  const begin = (link?: Role): Clause => {
    const begun = { link, before: [], items: [], after: [], hasAlternatives: false, states: false, unfinished: false };
    clauses.push(begun);
    return begun;
  };
  let clause = begin();
  let run: Token[] = [];
  const endRun = (): void => {
    const items = itemsOf(run);
    const states = run.some(({ role }) => role === 'statement');
    run = [];
    if (items.length === 0) return;
    if (clause.after.length > 0) clause = begin('break');
    clause.items.push(...items);
    clause.states ||= states;
    clause.unfinished = false;
  };

  for (const [index, token] of tokens.entries()) {
    if (isPadding(token) || names(token)) {
      run.push(token);
      continue;
    }
    if (isPartOfName(token, run, clause)) {
      run.push({ ...token, role: 'unknown' });
      continue;
    }
    endRun();
    const { role } = token;
    if (LINKS.includes(role)) {
      // "everything, but, the drums" and "make it drumless": the link that says most stays.
      const isEmpty = clause.items.length + clause.before.length === 0;
      if (!isEmpty || clause.link !== 'except') clause = begin(role);
    } else if (role === 'and' || role === 'or') {
      if (clause.after.length > 0) clause = begin('comma');
      clause.hasAlternatives ||= role === 'or';
      clause.unfinished = index === tokens.findLastIndex((candidate) => !isPadding(candidate));
    } else if (clause.items.length === 0) {
      clause.before.push(token);
    } else if (['and', 'or'].includes(tokens[index - 1]?.role ?? '') || !standsAfter(token, tokens.slice(index + 1))) {
      clause = begin('break');
      clause.before.push(token);
    } else {
      clause.after.push(token);
    }
  }
  endRun();
  return clauses;
}
