import type { StemWords } from '../models/own-stems.ts';
import { decide, type Decision } from './decide.ts';
import { readEnglish } from './english.ts';
import { FURTHER_SOUNDS } from './further-sounds.ts';
import { stemsInWords } from './interpretation.ts';
import { type Candidate, candidatesFor, readingsOf } from './languages/read-language.ts';
import type { Role, Token } from './meaning.ts';
import { Refusal, refuseAsUnclear, UNCLEAR } from './refusal.ts';
import { normalise, tokenise } from './tokens.ts';
import { type Leaning, MAX_DESCRIPTION_LENGTH, type Understanding } from './understanding.ts';
import { Vocabulary } from './vocabulary.ts';

const REMOVING: Role[] = ['remove', 'removed', 'without', 'particle', 'clean'];
const KEEPING: Role[] = ['only', 'extract', 'keep', 'spare', 'alone'];
const TURNING: Role[] = ['not', 'except', 'outside', 'unclear', 'level'];

function leaningOf(tokens: Token[]): Leaning {
  const has = (roles: Role[]): boolean => tokens.some(({ role }) => roles.includes(role));
  const sounds = tokens.flatMap(({ role, sound, further }) => {
    if (role === 'clean') return ['noise'];
    return role === 'sound' ? (sound ?? []) : (FURTHER_SOUNDS[further ?? '']?.near ?? []);
  });
  const isMusic = tokens.some(({ nuance }) => nuance === 'song' || nuance === 'whole');
  const isOneSided = has(REMOVING) !== has(KEEPING) && !has(TURNING);
  return {
    sounds: [...new Set(sounds)].filter((sound) => sound !== 'noise' || !isMusic),
    action: isOneSided ? (has(REMOVING) ? 'remove' : 'keep') : undefined,
    apart: tokens.some(({ nuance, phrase }) => nuance === 'apart' || phrase === 'stems') || new Set(sounds).size > 3,
  };
}

function attempt(tokens: Token[], read: () => Decision): Understanding {
  try {
    const decision = read();
    if (decision.kind === 'sounds') return decision;
    return { ...decision, leaning: { ...leaningOf(tokens), action: decision.action } };
  } catch (error) {
    if (error instanceof Refusal) return { kind: 'refused', reason: error.message, leaning: leaningOf(tokens) };
    throw error;
  }
}

/** Equal for two readings with the same result: keeping the instrumental is removing the vocals. */
function outcomeOf(decision: Decision): string {
  if (decision.kind === 'query') return `${decision.action} "${decision.query}"`;
  const isInstrumental = decision.sounds.join() === 'instrumental';
  return [(decision.action === 'keep') !== isInstrumental, isInstrumental ? 'vocals' : decision.sounds].join();
}

const agree = (decisions: Decision[]): boolean => new Set(decisions.map(outcomeOf)).size === 1;

function understandIn(candidate: Candidate, vocabulary: Vocabulary): Understanding {
  return attempt(candidate.tokens, () => {
    const decisions = readingsOf(candidate).map((reading) => decide(reading, vocabulary));
    return decisions[0] && agree(decisions) ? decisions[0] : refuseAsUnclear();
  });
}

const unknownShare = (tokens: Token[]): number =>
  tokens.filter(({ role, further }) => role === 'unknown' && further === undefined).length / tokens.length;

/** The language that knows most of the words, if it knows as many as English, and a verb or most of them. */
function likeliest(candidates: Candidate[], english: Token[]): Candidate | undefined {
  const asks = ({ role }: Token): boolean => [...REMOVING, ...KEEPING, ...TURNING, 'wish'].includes(role);
  return candidates
    .filter(
      ({ own, tokens }) =>
        (own.some(asks) || unknownShare(tokens) < 0.5) && unknownShare(tokens) <= unknownShare(english),
    )
    .sort((a, b) => unknownShare(a.tokens) - unknownShare(b.tokens))[0];
}

function understand(text: string, vocabulary: Vocabulary): Understanding {
  const { tokens, corrected } = tokenise(text, vocabulary);
  const english = attempt(tokens, () => decide(readEnglish(text, tokens), vocabulary));
  if (!corrected && (english.kind === 'sounds' || unknownShare(tokens) === 0)) return english;

  const candidates = candidatesFor(text, vocabulary);
  const results = candidates.map((candidate) => understandIn(candidate, vocabulary));
  const read = [...(english.kind === 'sounds' ? [english] : []), ...results].filter(
    (result) => result.kind !== 'refused',
  );
  if (read[0]) {
    return agree(read)
      ? read[0]
      : { kind: 'refused', reason: UNCLEAR, leaning: leaningOf(candidates[0]?.tokens ?? []) };
  }
  // "Quitar el perro" must not reach a text-queried model as a sound to keep.
  const foreign = likeliest(candidates, tokens);
  return (foreign && results[candidates.indexOf(foreign)]) ?? english;
}

/**
 * Reads a description of a sound to keep or remove. `stems` are those that the installed models add to the standard ones.
 * The vocabulary is closed: an English name with any other word in it ("steel drums") is never taken for a stem, and
 * becomes a query.
 */
export function understandDescription(text: string, stems: readonly StemWords[] = []): Understanding {
  // A ligature can stand for 18 letters, and reading takes quadratic time.
  if (text.length > MAX_DESCRIPTION_LENGTH || text.normalize('NFKC').length > 2 * MAX_DESCRIPTION_LENGTH) {
    const reason = `A description can have ${MAX_DESCRIPTION_LENGTH} characters at most.`;
    return { kind: 'refused', reason, leaning: { sounds: [] } };
  }
  const vocabulary = new Vocabulary(stems);
  const understood = understand(normalise(text), vocabulary);
  if (!vocabulary.takesStandardWords) return understood;
  // A model of film sound takes the word "music", but "the music without drums" still means what it did.
  const standard = understand(normalise(text), new Vocabulary([]));
  if (standard.kind !== 'sounds') return understood;
  if (understood.kind !== 'sounds') return standard;
  if (agree([understood, standard])) return understood;
  const [taken, other] = [stemsInWords(understood.sounds), stemsInWords(standard.sounds)];
  const leaning = { sounds: standard.sounds, action: standard.action };
  return { note: { text: `That was taken to mean the ${taken}, not the ${other}.`, leaning }, ...understood };
}
