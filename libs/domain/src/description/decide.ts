import type { StemName } from '../models/stems.ts';
import type { Item } from './clauses.ts';
import type { Demand } from './demands.ts';
import { isNoise } from './further-sounds.ts';
import { stemInWords, stemsInWords } from './interpretation.ts';
import { assertApart, leftOf, outermost } from './nesting.ts';
import { type Reading, showsSpeech } from './reading.ts';
import { refuse, refuseAsUnclear } from './refusal.ts';
import { type DescriptionAction, KNOWN_SOUNDS, type Note, type Understanding } from './understanding.ts';
import type { Vocabulary } from './vocabulary.ts';

type Sounds = Extract<Understanding, { kind: 'sounds' }>;

export type Decision = Sounds | { kind: 'query'; action: DescriptionAction; query: string };

const FOUR_STEMS = ['vocals', 'drums', 'bass', 'other'];
const FOR_A_VOICE = /\b(rap|freestyle|spit|sing|bars|verse|rapear|rapper|rappen|rappare|rimar)\b/;

const WHOLE_RECORDING = 'That keeps the whole recording. Name what to leave out.';
const NOTHING_LEFT = 'That removes the whole recording. Name what to keep.';
const SPEECH_ONLY = 'Noise can be parted from speech only. Music and singing would be taken for noise.';

function named(action: DescriptionAction, all: StemName[], vocabulary: Vocabulary): Sounds {
  const sounds = outermost(all, vocabulary);
  const wholes = [FOUR_STEMS, ['vocals', 'instrumental'], ...sounds.map((sound) => vocabulary.divisionOf(sound))];
  if (wholes.some((whole) => whole.length > 0 && whole.every((sound) => sounds.includes(sound)))) {
    refuse(action === 'keep' ? WHOLE_RECORDING : NOTHING_LEFT);
  }
  if (sounds.length === 0) refuse(action === 'keep' ? NOTHING_LEFT : WHOLE_RECORDING);
  const order = new Set([...KNOWN_SOUNDS, ...sounds.flatMap((sound) => vocabulary.divisionOf(sound))]);
  return { kind: 'sounds', action, sounds: [...order].filter((sound) => sounds.includes(sound)) };
}

const isInstrument = ({ role, sound = '' }: Item): boolean =>
  role === 'sound' && sound !== 'vocals' && sound !== 'instrumental';

const isRemoval = ({ fate }: Demand): boolean => fate === 'remove';

/** Settles the words whose meaning depends on what they are set against. */
function resolveNuances({ demands, request, asides }: Reading): Demand[] {
  const opposed = (demand: Demand): Demand[] => demands.filter((other) => isRemoval(other) !== isRemoval(demand));
  const mentions = (sound: StemName): boolean => demands.some(({ item }) => item.sound === sound);
  const isSpoken = [...request, ...asides].some(showsSpeech);
  const isApart = request.some(({ nuance }) => nuance === 'apart');
  const isForVoice = asides.some(({ sound, phrase }) => sound === 'vocals' || FOR_A_VOICE.test(phrase));
  return demands.map((demand) => {
    const { item } = demand;
    const as = (change: Partial<Demand['item']>): Demand => ({ ...demand, item: { ...item, ...change } });
    if (item.nuance === 'remainder' && opposed(demand).length > 0) return as({ role: 'rest', sound: undefined });
    if (item.nuance === 'whole' && !isRemoval(demand) && !demand.insists && opposed(demand).length > 0) {
      return as({ role: 'all', sound: undefined });
    }
    if (item.nuance === 'backing' && (isRemoval(demand) || demands.some((other) => other.item.further)))
      refuseAsUnclear();
    if (item.nuance === 'beat') {
      // "The beat and the bass" shows that the beat is one instrument among others.
      const hasOthers = demands.some((other) => other !== demand && isInstrument(other.item));
      const againstVoice = opposed(demand).some((other) => other.item.sound === 'vocals');
      if (hasOthers) return as({ nuance: undefined });
      if (againstVoice || (isForVoice && !isRemoval(demand)) || (isApart && mentions('vocals')))
        return as({ sound: 'instrumental' });
    }
    if (item.role === 'unknown' && isNoise(item) && isSpoken && isRemoval(demand)) {
      return as({ role: 'sound', sound: 'noise' });
    }
    if (item.nuance === 'voice' && (mentions('noise') || (isSpoken && demands.some((other) => isNoise(other.item)))))
      return as({ sound: 'speech' });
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

function asQuery(reading: Reading, action: DescriptionAction, deciding: Demand[], opposed: Demand[]): Decision {
  const quote = (demands: Demand[]): string => reading.quote(demands.map(({ item }) => item));
  if (deciding.every(({ item }) => item.role === 'sound')) {
    const unknown = opposed.filter(({ item }) => item.role === 'unknown').slice(0, 1);
    refuse(`"${quote(unknown)}" cannot be told apart from "${quote(deciding.slice(0, 1))}". Name one sound only.`);
  }
  const [start, end] = [deciding[0]?.item.start ?? 0, deciding.at(-1)?.item.end ?? 0];
  if (opposed.some(({ item }) => item.start > start && item.start < end)) refuseAsUnclear();
  if (opposed.some((other) => deciding.some((demand) => quote([demand]) === quote([other])))) refuseAsUnclear();
  return { kind: 'query', action, query: quote(deciding) };
}

function assertSeparable(action: DescriptionAction, kept: StemName[], removed: StemName[]): void {
  const both = kept.find((sound) => removed.includes(sound));
  if (both) refuse(`That both keeps and removes the ${stemInWords(both)}.`);
  const [deciding, opposed] = action === 'keep' ? [kept, removed] : [removed, kept];
  if (deciding.includes('other') && (opposed.includes('guitar') || opposed.includes('piano'))) {
    refuse('In a description, "other" includes guitar and piano. To have them apart, ask for six stems.');
  }
  const all = [...kept, ...removed];
  if (all.includes('speech') || all.includes('noise')) {
    if (all.some((sound) => sound !== 'speech' && sound !== 'noise')) {
      refuse(all.includes('noise') ? SPEECH_ONLY : 'Speech cannot be told apart from singing or instruments.');
    }
    if (kept.length > 1 || removed.length > 1) refuse(kept.length > 1 ? WHOLE_RECORDING : NOTHING_LEFT);
  }
}

function asSounds(action: DescriptionAction, kept: StemName[], removed: StemName[], vocabulary: Vocabulary): Sounds {
  assertSeparable(action, kept, removed);
  assertApart([...kept, ...removed], vocabulary);
  const [deciding, opposed] = action === 'keep' ? [kept, removed] : [removed, kept];
  const less = (sounds: StemName[], without: StemName[]): StemName[] =>
    sounds.flatMap((sound) => leftOf(sound, without, vocabulary));
  if (!deciding.includes('instrumental')) return named(action, less(deciding, opposed), vocabulary);

  // The instrumental is all but the vocals. So what is added to it or taken from it is said of the other side.
  const isVocal = (sound: StemName): boolean => vocabulary.lineOf(sound).includes('vocals');
  const vocalsLeft = less(['vocals'], deciding.filter(isVocal));
  const others = less(deciding.some(isVocal) ? opposed : opposed.filter((sound) => !isVocal(sound)), deciding);
  if (others.length === 0 && !deciding.some(isVocal)) return named(action, ['instrumental'], vocabulary);
  return named(action === 'keep' ? 'remove' : 'keep', [...vocalsLeft, ...others], vocabulary);
}

function noteOn({ action, sounds }: Sounds, demands: Demand[], { request }: Reading): Note | undefined {
  const beat = demands.find(({ item }) => item.nuance === 'beat');
  if (beat?.item.sound === 'drums') {
    const text = 'The beat was taken to mean the drums. For all the music, say "instrumental".';
    return { text, leaning: { sounds: ['instrumental'], action } };
  }
  if (demands.some(({ item }) => item.sound === 'noise' && item.further !== undefined)) {
    return { text: 'Everything but the speech is removed, not only the noise that was named.' };
  }
  const isOfVoice = request.some(({ sound }) => sound === 'vocals') && !sounds.includes('vocals');
  if (isOfVoice && demands.some(({ item }) => item.further === 'reverb' && item.partOf === undefined)) {
    return { text: 'That is the reverb of the whole recording, not only of the voice.' };
  }
  const asksApart = request.some(({ role, nuance }) => nuance === 'apart' || role === 'extract');
  const namesSeveral = new Set(demands.filter((demand) => !isRemoval(demand)).map(({ item }) => item.start)).size > 1;
  if (action !== 'keep' || sounds.length < 2 || !namesSeveral || !asksApart) return undefined;
  const text = `The ${stemsInWords(sounds)} come together in one stem, not as a stem each.`;
  return { text, leaning: { sounds, action, apart: true } };
}

/** "Split the vocals and the music" names the two stems that every description gives. */
function halvesOf(kept: StemName[], { request }: Reading): StemName | undefined {
  if (kept.length !== 2 || !request.some(({ nuance }) => nuance === 'apart')) return undefined;
  if (kept.includes('instrumental') && (kept.includes('vocals') || kept.includes('speech'))) return 'vocals';
  return kept.includes('speech') && kept.includes('noise') ? 'speech' : undefined;
}

/** Which sounds make up the result, and whether they are kept or removed. */
export function decide(reading: Reading, vocabulary: Vocabulary): Decision {
  const demands = resolveNuances(reading).filter(({ item }) => item.role !== 'nothing');
  const [kept, removed] = [demands.filter((demand) => !isRemoval(demand)), demands.filter(isRemoval)];
  const action = decidingAction(kept, removed);
  if (demands.some(({ item }) => item.role === 'unknown')) {
    const [deciding, opposed] = action === 'keep' ? [kept, removed] : [removed, kept];
    return asQuery(reading, action, deciding, opposed);
  }

  const soundsOf = (side: Demand[]): StemName[] => [...new Set(side.flatMap(({ item }) => item.sound ?? []))];
  const isMusic = reading.request.some(({ nuance }) => nuance === 'song' || nuance === 'whole');
  if (isMusic && soundsOf(demands).includes('noise')) refuse(SPEECH_ONLY);
  const half = removed.length === 0 ? halvesOf(soundsOf(kept), reading) : undefined;
  if (half) return named('keep', [half], vocabulary);
  const sounds = asSounds(action, soundsOf(kept), soundsOf(removed), vocabulary);
  const note = noteOn(sounds, demands, reading);
  return note ? { ...sounds, note } : sounds;
}
