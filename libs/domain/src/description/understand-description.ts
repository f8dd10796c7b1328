import { clausesOf } from './clauses.ts';
import { type Demand, demandsOf, Refusal, refuseAsUnclear } from './demands.ts';
import { normalise, type Token, tokensOf } from './tokens.ts';
import {
  type DescriptionAction,
  KNOWN_SOUNDS,
  type KnownSound,
  MAX_DESCRIPTION_LENGTH,
  type Understanding,
} from './understanding.ts';

const FOUR_STEMS: KnownSound[] = ['vocals', 'drums', 'bass', 'other'];
const MUSIC_WORDS = new Set(['song', 'songs', 'tune', 'music', 'band']);

const NO_SOUND = 'Name a sound to keep or to remove, such as "the vocals" or "remove the drums".';
const WHOLE_RECORDING = 'That keeps the whole recording. Name what to leave out.';
const NOTHING_LEFT = 'That removes the whole recording. Name what to keep.';
const SPEECH_ONLY = 'Noise can be parted from speech only. Music and singing would be taken for noise.';

function refuse(reason: string): never {
  throw new Refusal(reason);
}

function named(action: DescriptionAction, sounds: Iterable<KnownSound>): Understanding {
  const set = new Set(sounds);
  const isWhole = FOUR_STEMS.every((sound) => set.has(sound)) || (set.has('vocals') && set.has('instrumental'));
  if (isWhole) refuse(action === 'keep' ? WHOLE_RECORDING : NOTHING_LEFT);
  return { kind: 'sounds', action, sounds: KNOWN_SOUNDS.filter((sound) => set.has(sound)) };
}

const isRemoval = ({ fate }: Demand): boolean => fate === 'remove';

/** Settles the words whose meaning depends on what they are set against. */
function resolveNuances(demands: Demand[]): Demand[] {
  const opposed = (demand: Demand): Demand[] => demands.filter((other) => isRemoval(other) !== isRemoval(demand));
  const mentions = (sound: KnownSound): boolean => demands.some(({ item }) => item.sound === sound);
  return demands.map((demand) => {
    const { item } = demand;
    const as = (change: Partial<Demand['item']>): Demand => ({ ...demand, item: { ...item, ...change } });
    if (item.nuance === 'remainder' && opposed(demand).length > 0) return as({ role: 'rest', sound: undefined });
    if (item.nuance === 'whole' && !isRemoval(demand) && !demand.insists && opposed(demand).length > 0) {
      return as({ role: 'all', sound: undefined });
    }
    if (item.nuance === 'voice' && mentions('noise')) return as({ sound: 'speech' });
    // Against music, speech is a voice like any other. The noise model would leave much of the music in.
    const againstMusic = opposed(demand).some((other) => other.item.sound === 'instrumental');
    return item.sound === 'speech' && againstMusic && !mentions('noise') ? as({ sound: 'vocals' }) : demand;
  });
}

/** Which side the result is made from. "Keep the drums and remove the vocals" loses nothing but the vocals. */
function decidingAction(kept: Demand[], removed: Demand[]): DescriptionAction {
  const isOpen = ({ item }: Demand): boolean => item.role === 'all' || item.role === 'rest';
  if (kept.some(isOpen) && removed.some(isOpen)) refuseAsUnclear();
  if (removed.some(isOpen)) return kept.length > 0 ? 'keep' : refuse(NOTHING_LEFT);
  if (kept.some(isOpen)) return removed.length > 0 ? 'remove' : refuse(WHOLE_RECORDING);
  return removed.length === 0 || kept.some(({ fate }) => fate === 'alone') ? 'keep' : 'remove';
}

function asQuery(text: string, action: DescriptionAction, deciding: Demand[], opposed: Demand[]): Understanding {
  const quote = (demands: Demand[]): string => text.slice(demands[0]?.item.start, demands.at(-1)?.item.end);
  if (deciding.every(({ item }) => item.role === 'sound')) {
    const unknown = opposed.filter(({ item }) => item.role === 'unknown').slice(0, 1);
    refuse(`"${quote(unknown)}" cannot be told apart from "${quote(deciding.slice(0, 1))}". Name one sound only.`);
  }
  const [start, end] = [deciding[0]?.item.start ?? 0, deciding.at(-1)?.item.end ?? 0];
  if (opposed.some(({ item }) => item.start > start && item.start < end)) refuseAsUnclear();
  if (opposed.some((other) => deciding.some((demand) => quote([demand]) === quote([other])))) refuseAsUnclear();
  return { kind: 'query', action, query: quote(deciding) };
}

function asSounds(action: DescriptionAction, kept: Set<KnownSound>, removed: Set<KnownSound>): Understanding {
  const both = [...kept].find((sound) => removed.has(sound));
  if (both) refuse(`That both keeps and removes the ${both}.`);
  const [deciding, opposed] = action === 'keep' ? [kept, removed] : [removed, kept];
  if (deciding.has('other') && (opposed.has('guitar') || opposed.has('piano'))) {
    refuse('In a description, "other" includes guitar and piano. To have them apart, ask for six stems.');
  }
  const all = [...kept, ...removed];
  if (all.includes('speech') || all.includes('noise')) {
    if (all.some((sound) => sound !== 'speech' && sound !== 'noise')) {
      refuse(all.includes('noise') ? SPEECH_ONLY : 'Speech cannot be told apart from singing or instruments.');
    }
    if (kept.size > 1 || removed.size > 1) refuse(kept.size > 1 ? WHOLE_RECORDING : NOTHING_LEFT);
  }

  // The instrumental holds every instrument, so it can be added to or taken from.
  const instruments = (sounds: Set<KnownSound>): KnownSound[] =>
    [...sounds].filter((sound) => sound !== 'vocals' && sound !== 'instrumental');
  if (kept.has('instrumental') && action === 'keep') {
    if (kept.has('vocals')) return removed.size > 0 ? named('remove', removed) : refuse(WHOLE_RECORDING);
    return instruments(removed).length > 0 ? named('remove', ['vocals', ...removed]) : named('keep', ['instrumental']);
  }
  if (removed.has('instrumental') && action === 'remove') {
    if (removed.has('vocals')) return kept.size > 0 ? named('keep', kept) : refuse(NOTHING_LEFT);
    return instruments(kept).length > 0 ? named('keep', ['vocals', ...kept]) : named('remove', ['instrumental']);
  }
  return named(action, deciding);
}

function assertAsksForSeparation(tokens: Token[]): void {
  const has = (role: Token['role']): boolean => tokens.some((token) => token.role === role);
  if (has('level')) refuse('A sound is kept or removed whole. To change its level, separate it and mix the stems.');
  if (has('time')) refuse('A description applies to the whole recording, not to a part of its length.');
  if (has('unclear')) refuseAsUnclear();
  // In "banish the vocals" the strange word is a verb, and a query made of it could do the opposite.
  const verb = tokens.find(({ role, phrase }, index) => {
    const next = tokens.slice(index + 1, index + 4).map((token) => token.role);
    return role === 'unknown' && !phrase.endsWith('ing') && /^(particle |article ){1,2}sound/.test(next.join(' '));
  });
  if (verb) refuse(`It is not clear what "${verb.phrase}" asks for. Say "keep" or "remove".`);
  if (!has('sound') && !has('unknown')) refuse(NO_SOUND);
}

function understand(text: string): Understanding {
  const tokens = tokensOf(text);
  assertAsksForSeparation(tokens);
  const demands = resolveNuances(demandsOf(clausesOf(tokens))).filter(({ item }) => item.role !== 'nothing');
  const [kept, removed] = [demands.filter((demand) => !isRemoval(demand)), demands.filter(isRemoval)];
  const action = decidingAction(kept, removed);

  if (demands.some(({ item }) => item.role === 'unknown')) {
    const [deciding, opposed] = action === 'keep' ? [kept, removed] : [removed, kept];
    return asQuery(text, action, deciding, opposed);
  }
  const soundsOf = (side: Demand[]): Set<KnownSound> => new Set(side.flatMap(({ item }) => item.sound ?? []));
  if (soundsOf(demands).has('noise') && tokens.some(({ phrase }) => MUSIC_WORDS.has(phrase))) refuse(SPEECH_ONLY);
  return asSounds(action, soundsOf(kept), soundsOf(removed));
}

/**
 * Reads an English description of a sound to keep or remove. The vocabulary is closed: a name with any word that is not
 * in it ("backing vocals", "bass drum") is never taken for a stem, and becomes a query.
 */
export function understandDescription(text: string): Understanding {
  try {
    // A ligature can stand for 18 letters, and reading takes quadratic time.
    if (text.length > MAX_DESCRIPTION_LENGTH || text.normalize('NFKC').length > 2 * MAX_DESCRIPTION_LENGTH)
      refuse(`A description can have ${MAX_DESCRIPTION_LENGTH} characters at most.`);
    return understand(normalise(text));
  } catch (error) {
    if (error instanceof Refusal) return { kind: 'refused', reason: error.message };
    throw error;
  }
}
