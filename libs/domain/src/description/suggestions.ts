import type { Suggestion } from '../errors.ts';
import type { StemWords } from '../models/own-stems.ts';
import type { StemName } from '../models/stems.ts';
import { stemInWords } from './interpretation.ts';
import { understandDescription } from './understand-description.ts';
import type { DescriptionAction, Leaning } from './understanding.ts';

/** What the models at hand can do. */
export interface Offer {
  standard: readonly StemName[];
  own: readonly StemWords[];
}

type Wish = readonly [action: DescriptionAction, sound: StemName];

const MAX_SUGGESTIONS = 4;

/** For words that touch on nothing that can be done. */
const USUAL_WISHES: Wish[] = [
  ['remove', 'vocals'],
  ['keep', 'vocals'],
  ['remove', 'drums'],
  ['keep', 'drums'],
  ['keep', 'bass'],
  ['remove', 'noise'],
];

const STEM_SETS = [
  [6, ['vocals', 'drums', 'bass', 'guitar', 'piano']],
  [4, ['vocals', 'drums', 'bass']],
] as const;

const NAMES = new Map([
  ['other', 'other instruments'],
  ['noise', 'background noise'],
]);

function wishesFor({ sounds, action }: Leaning, offered: StemName[]): Wish[] {
  const actions = action ? [action] : (['remove', 'keep'] as const);
  // Without a model of their own, guitar and piano lie among the other instruments.
  const nearest = sounds.map((sound) => (/^(guitar|piano)$/.test(sound) && !offered.includes(sound) ? 'other' : sound));
  const near = [...new Set(nearest)]
    .filter((sound) => offered.includes(sound))
    .flatMap((sound): Wish[] => (sound === 'noise' ? [['remove', sound]] : actions.map((each) => [each, sound])));
  if (near.length > 0) return near;
  const usual = USUAL_WISHES.filter(([each, sound]) => actions.includes(each) && offered.includes(sound));
  return usual.length > 0 ? usual : offered.flatMap((sound) => actions.map((each): Wish => [each, sound]));
}

/** Nothing, if the stem's name does not read back as the stem. */
function suggest([action, sound]: Wish, own: Offer['own']): Suggestion[] {
  const description = `${action === 'keep' ? 'Only' : 'Remove'} the ${NAMES.get(sound) ?? stemInWords(sound)}`;
  const understood = understandDescription(description, own);
  return understood.kind === 'sounds' && understood.sounds.join() === sound
    ? [{ label: description, description }]
    : [];
}

/** The nearest things to what the words touch on that can be done. */
export function suggestionsFor(leaning: Leaning, { standard, own }: Offer): Suggestion[] {
  const sets = STEM_SETS.filter(([, stems]) => leaning.apart && stems.every((stem) => standard.includes(stem)));
  const needsSix = leaning.sounds.some((sound) => sound === 'guitar' || sound === 'piano');
  const [count] = sets.at(needsSix ? 0 : -1) ?? [];
  const wishes = wishesFor(leaning, [...standard, ...own.map(({ stem }) => stem)]).slice(0, MAX_SUGGESTIONS);
  return [
    ...(count ? [{ label: `Split into ${count} stems`, stems: count }] : []),
    ...wishes.flatMap((wish) => suggest(wish, own)),
  ].slice(0, MAX_SUGGESTIONS);
}
