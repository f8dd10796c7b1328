import type { KnownSound } from './understanding.ts';

/** What a word or phrase does in a description. */
export type Role =
  | 'sound'
  /** "everything", and "everything else". */
  | 'all'
  | 'nothing'
  | 'rest'
  /** Asks for the sound alone: "isolate". */
  | 'extract'
  /** Asks for the sound alone, unless a particle follows: "I want the drums (out)". */
  | 'wish'
  /** Asks that the sound stay, perhaps among others: "keep". */
  | 'spare'
  /** Stands after a sound that is to stay: "the bass stays". */
  | 'spared'
  | 'remove'
  /** Stands after its sound: "vocals removed". */
  | 'removed'
  | 'particle'
  | 'not'
  | 'only'
  | 'except'
  | 'from'
  | 'and'
  | 'or'
  | 'comma'
  | 'stop'
  /** Begins a statement of its own without punctuation. */
  | 'break'
  /** Begins a reason, which changes nothing: "so I can sing along". */
  | 'purpose'
  | 'level'
  | 'time'
  | 'article'
  /** A noun that names no sound: "track". */
  | 'generic'
  | 'filler'
  /** Padding in a request, but with no verb beside it the words only report: "there is noise". */
  | 'statement'
  /** Could be read either way, so the whole description is refused. */
  | 'unclear'
  | 'unknown';

/** How a sound's name can mean something else. */
export type Nuance =
  /** Names a finished version, so a list's verb does not reach it: "no drums, karaoke". */
  | 'version'
  /** Can be the whole song: "the music without drums". */
  | 'whole'
  /** Speech, when it is set against noise. */
  | 'voice'
  /** Everything else, when it is set against another sound. */
  | 'remainder';

export interface Meaning {
  role: Role;
  sound?: KnownSound;
  nuance?: Nuance;
}

const sound = (name: KnownSound, nuance?: Nuance): Meaning[] => [{ role: 'sound', sound: name, nuance }];
const role = (name: Role): Meaning[] => [{ role: name }];
const lacking = (name: KnownSound): Meaning[] => [...role('break'), ...sound(name), ...role('removed')];

/** Phrases are separated by commas. They leave out articles, which are skipped in matching. */
const ENTRIES: [Meaning[], string][] = [
  [sound('vocals'), 'vocals, vocal, vox, vocs, singer, singers, singing, vocalist, vocalists, singing voice, lyrics'],
  [sound('vocals'), 'singers voice, singer voice, voice of singer, person singing, rapper, rappers, rapping'],
  [sound('vocals'), 'person who is singing, whoever is singing, whos singing, sung, words'],
  [sound('vocals', 'voice'), 'voice, voices, human voice, human voices'],
  [sound('vocals', 'version'), 'acapella, acappella, accapella, accappella, acapela, acapellas, capella, cappella'],
  [sound('vocals', 'version'), 'capela, cappela'],
  [sound('drums'), 'drums, drum, drummer, drumming, drum kit, drumkit, drum set, drumset, percussion, percussions'],
  [sound('drums'), 'drum beat, drum beats, drumbeat'],
  [sound('bass'), 'bass, bassline, basslines, bass line, bass lines, bass guitar, bass guitars, electric bass'],
  [sound('bass'), 'bassist, bass player, bass guitarist, bass gtr'],
  [sound('guitar'), 'guitar, guitars, guitarist, guitarists, guitar player, gtr'],
  [sound('piano'), 'piano, pianos, pianist, piano player'],
  [sound('other'), 'other'],
  [sound('other', 'remainder'), 'other instruments, others'],
  [sound('instrumental'), 'instruments, instrumentation, accompaniment, backing band, backing music, every instrument'],
  [sound('instrumental'), 'background music, music in background, bgm'],
  [sound('instrumental', 'whole'), 'music, band'],
  [sound('instrumental', 'version'), 'instrumental, instrumentals, karaoke, kareoke, karoke, karioke, minus one'],
  [sound('instrumental', 'version'), 'backing track, backing tracks, backtrack, sing along, singalong'],
  [sound('instrumental', 'version'), 'inst, karaoke style, karaoke night'],
  [[...role('break'), ...sound('instrumental', 'version')], 'for karaoke'],
  [sound('speech'), 'speech, dialogue, dialog, talking, speaking, spoken word, spoken words, spoken voice'],
  [sound('speech'), 'speaking voice, person talking, person speaking, narration, narrator, voiceover, voice over'],
  [sound('speech', 'version'), 'clean speech, clear speech, clean dialogue, clean up speech, clean up dialogue'],
  [sound('noise'), 'noise, noises, background noise, background noises, bg noise, ambient noise, room noise'],
  [sound('noise'), 'noise in background, noises in background, unwanted noise'],

  [lacking('vocals'), 'vocalless, vocaless, vocal less, voiceless, devocalize, devocalise, devocalized'],
  [lacking('drums'), 'drumless, drum less'],
  [lacking('bass'), 'bassless, bass less'],
  [lacking('guitar'), 'guitarless, guitar less'],
  [lacking('piano'), 'pianoless, piano less'],
  [lacking('noise'), 'denoise, de noise, denoised, denoising, noiseless, noise reduction, noise suppression'],
  [lacking('noise'), 'noise cancellation, noise cancelling, noise canceling'],
  [lacking('noise'), 'reduce noise, reduce background noise, clean up noise, clean up background noise'],

  [role('all'), 'everything, every thing, anything, all, any, every'],
  [[...role('all'), ...role('except')], 'everything bar, all bar, everything save, all save'],
  [role('nothing'), 'nothing, none, no one, nobody, no sound'],
  [role('rest'), 'rest, remainder, everything else, anything else, all else, other sounds, other stems, other tracks'],
  [role('rest'), 'other parts, other stuff'],
  [[...role('remove'), ...role('rest')], 'nothing else'],

  [role('extract'), 'isolate, isolating, extract, extracting, separate, seperate, separating, split, solo, pull'],
  [role('extract'), 'grab, export, single out, rip, sample, focus on'],
  [role('wish'), 'want, wanna, need, like, love, give, gimme, get, hear, listen to, make, create, take, turn'],
  [role('wish'), 'generate, produce, convert, play me, send, looking for, im after, prefer, lemme, download'],
  [role('wish'), 'can i have, could i have, may i have, can we have, to have, let me have, let me hear'],
  [role('spare'), 'keep, keeping, leave, leaving, retain, preserve, include, including, with, touch, save'],
  [role('spared'), 'stay, stays, remain, remains, intact, untouched, kept, left in, as is, in place'],
  [role('remove'), 'remove, removing, delete, erase, eliminate, mute, muting, silence, drop, cut, strip, kill, lose'],
  [role('remove'), 'ditch, omit, exclude, excluding, suppress, cancel, discard, scrap, wipe, subtract, nix, skip'],
  [role('remove'), 'hide, filter, block, rm, axe, chop out, switch off, shut off, noo, nooo'],
  [role('remove'), 'ignore, ignoring, avoid, disable, deleting, erasing, stripping, taking out, getting rid of'],
  [role('remove'), 'get rid of, rid of, do away with, throw away, filter out, block out, edit out, knock out'],
  [role('remove'), 'without, with out, minus, no, no more, none of, sans, zero, neither, nor, free of, free from'],
  [role('removed'), 'removed, removal, remover, deleted, erased, muted, gone, stripped, excluded, silenced, free'],
  [role('removed'), 'taken out, taken away, taken off, left out, turned off, filtered out, dropped, omitted, disabled'],
  [role('removed'), 'need to go, needs to go, have to go, has to go, must go'],
  [role('particle'), 'out, off, away'],
  [role('not'), 'not, dont, never, non, isnt, arent, shouldnt, instead of, rather than'],
  [
    role('only'),
    'only, just, jus, jst, solely, exclusively, purely, pure, alone, by itself, by themselves, on its own',
  ],
  [role('only'), 'on their own, isolated, isolation, extracted, extraction, separated, separation, soloed'],
  [role('only'), 'all i want, all i need, all we want, all we need'],
  [role('except'), 'but, btu, except, except for, apart from, aside from, other than, besides, save for'],
  [role('except'), 'with exception of'],
  [role('from'), 'from'],
  [role('and'), 'and, n, nd, adn, plus, as well as, along with, together with, then, while'],
  [role('or'), 'or'],
  [role('purpose'), 'so i, so we, so that, so my, because, for my, for our, for practice, for practicing'],
  [role('purpose'), 'for practising, to practice, to practise, to play along, to jam, to sing, for remix, for cover'],
  [role('level'), 'louder, quieter, softer, boost, amplify, increase, decrease, reduce, lower, raise, volume, less'],
  [role('level'), 'more, turn up, turn down, bring up, bring down, bring out, enhance, db, percent, half, bit'],
  [role('level'), 'too loud, too quiet, too much'],
  [role('time'), 'seconds, secs, minutes, verse, verses, intro, outro'],

  [role('article'), 'the, teh, hte, th, da, a, an, this, that, these, those, my, our'],
  [role('generic'), 'song, songs, track, tracks, mix, audio, recording, file, version, stem, stems, part, parts'],
  [role('generic'), 'sound, sounds, tune, clip, video, podcast, interview, mp3, wav, mode'],
  [role('filler'), 'im drummer, im singer, im bassist, im bass player, im guitarist, im pianist'],
  [role('filler'), 'please, pls, plz, plse, thanks, thank you, thx, ty, cheers, kindly, hi, hey, hello, ok, okay'],
  [role('filler'), 'i, id, we, wed, me, us, you, u, it, can, could, would, should, must, may, do'],
  [role('filler'), 'lets, to, of, for, in, into, on, as, help, try, possible, if possible, also, too, both, really'],
  [role('filler'), 'simply, completely, entirely, totally, fully, full, whole, entire, complete, original'],
  [role('filler'), 'at all, now, here, remaining, how, what, which, there, able, way, rather'],
  [role('filler'), 'maybe, perhaps, actually, basically, together, again, thing, is playing, are playing'],
  [role('filler'), 'and thank you, and thanks, thanks a lot, in advance, asap, yo, mate'],
  [role('filler'), 'thank you so much, thank you very much, thanks so much, thanks very much'],
  [role('statement'), 'im, am, is, are, be, was, were, been, being, theres, its, thats, has, have, will, still'],
  [role('statement'), 'can hear, can still hear, i hear, i still hear'],
  [role('unclear'), 'cant, cannot, play along, playalong, unmute'],
  [role('unknown'), 'hi hat, hi hats'],
];

export const LEXICON: ReadonlyMap<string, Meaning[]> = new Map(
  ENTRIES.flatMap(([meanings, phrases]) => phrases.split(', ').map((phrase) => [phrase, meanings] as const)),
);

export const LONGEST_PHRASE_WORDS = Math.max(...[...LEXICON.keys()].map((phrase) => phrase.split(' ').length));
