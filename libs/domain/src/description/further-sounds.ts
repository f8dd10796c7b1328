import type { Meaning } from './meaning.ts';
import type { KnownSound } from './understanding.ts';

interface FurtherSound {
  /** An installed stem that goes by one of these gets them all, and their translations. */
  words: string;
  /** What is offered in its place where no model has it. */
  near: KnownSound[];
}

/** Sounds beyond the standard stems that people often ask for. None is ever taken for the stem that it lies in. */
export const FURTHER_SOUNDS: Record<string, FurtherSound> = {
  kick: { words: 'kick, kicks, kick drum, kick drums, kickdrum, bass drum', near: ['drums'] },
  snare: { words: 'snare, snares, snare drum, snare drums', near: ['drums'] },
  toms: { words: 'toms, tom toms, tom tom, tom drums', near: ['drums'] },
  'hi-hat': {
    words: 'hi hat, hi hats, hihat, hihats, high hat, high hats, highhat, highhats, hats, hh',
    near: ['drums'],
  },
  cymbals: { words: 'cymbals, cymbal, cymbols, cymbles', near: ['drums'] },
  'lead vocals': {
    words:
      'lead vocals, lead vocal, lead vox, lead singer, lead voice, main vocals, main vocal, main voice, main singer',
    near: ['vocals'],
  },
  'backing vocals': {
    words: `backing vocals, backing vocal, backing vox, backing singers, backing voices, background vocals,
      background vocal, background singers, backup vocals, backup singers, back up vocals, bg vocals, bvs, bgvs,
      harmonies, harmony vocals, vocal harmonies`,
    near: ['vocals'],
  },
  reverb: { words: 'reverb, reverberation, echo, room echo, room reverb, reverb tail', near: [] },
  choir: { words: 'choir, adlibs, ad libs, humming', near: ['vocals'] },
  melody: { words: 'melody, lead melody, main melody', near: ['vocals', 'other'] },
  groove: { words: 'groove, rhythm, breakbeat', near: ['drums', 'bass'] },
  'low end': { words: 'low end, lows, sub, sub bass', near: ['bass'] },
  keyboard: { words: 'keyboard, keyboards, keys', near: ['piano', 'other'] },
  organ: { words: 'organ', near: ['other'] },
  synth: { words: 'synth, synths, synthesizer, synthesiser', near: ['other'] },
  strings: { words: 'strings, string section', near: ['other'] },
  violin: { words: 'violin, violins, fiddle', near: ['other'] },
  cello: { words: 'cello, cellos', near: ['other'] },
  brass: { words: 'brass, horns, horn section', near: ['other'] },
  trumpet: { words: 'trumpet, trumpets', near: ['other'] },
  saxophone: { words: 'saxophone, saxophones, sax', near: ['other'] },
  flute: { words: 'flute, flutes', near: ['other'] },
  applause: { words: 'applause, clapping', near: ['noise'] },
  crowd: { words: 'crowd, crowd noise, audience, audience noise', near: ['noise'] },
  hiss: {
    words:
      'hiss, hissing, static, white noise, tape hiss, background hiss, mic hiss, mic noise, hissing noise, static noise',
    near: ['noise'],
  },
  hum: { words: 'hum, buzz, buzzing, mains hum, background hum, humming noise, buzzing noise', near: ['noise'] },
  wind: { words: 'wind, wind noise', near: ['noise'] },
  traffic: { words: 'traffic, traffic noise, street noise, car noise, city noise, road noise', near: ['noise'] },
  fan: {
    words:
      'fan, fan noise, air conditioner, air conditioning, aircon, ac noise, ac hum, air conditioner noise, air conditioning noise, fridge hum',
    near: ['noise'],
  },
};

/** Noise, or a kind of it such as hum. */
export const isNoise = ({ sound, further }: Meaning): boolean =>
  sound === 'noise' || FURTHER_SOUNDS[further ?? '']?.near[0] === 'noise';
