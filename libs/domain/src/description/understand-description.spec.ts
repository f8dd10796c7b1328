import * as fc from 'fast-check';
import { LOOKALIKES } from './lookalikes.ts';
import { KNOWN_SOUNDS, understandDescription } from './index.ts';

/** `keep drums bass`, `remove "dog"` or `refused`. */
function reading(text) {
  const understood = understandDescription(text);
  if (understood.kind === 'refused') return 'refused';
  return `${understood.action} ${understood.kind === 'query' ? `"${understood.query}"` : understood.sounds.join(' ')}`;
}

const phrases = (list) => list.split(/\s*[|\n]\s*/).filter(Boolean);

const READINGS = {
  'keep vocals': `
    the singer | vocals | VOCALS!!! | Vocals only. | just the vocals | only vocals please | isolate the voice | acapella
    a cappella | A-Capella version | acappella pls | I want to hear the singer | give me the vocal track | vox
    can you please extract the vocals from this song? | nothing but the vocals | remove everything but the vocals
    remove everything except for the singing | keep the vocals and remove everything else | the vocals and nothing else
    vocals, no drums | vocals without music | just vocals, no instruments | isolated vocals | solo the singer
    separate the vocals from the music | pull out the vocals | the singer's voice | I’d like the vocals, thanks
    don't want anything but the vocals | vocals alone | the vocals on their own | all the vocals | vocal isolation
    voclas | vocls | vocalss | singr | acapela | ｖｏｃａｌｓ | "vocals" | vocals 🙏 | vocalsonly | keep the vocals
    acapella, no music | keep vocals, mute the rest | dialogue without music | how do I get the vocals only
    the person who is singing | I'm after the vocals | rip the vocals | remove all the instruments and just leave the singer
    all I want is the vocals | no one but the singer | can I have the vocals | vocal part of this song | a capela`,
  'remove vocals': `
    remove the vocals | no vocals pls | NO VOCALS | without the singer | minus vocals | -vocals | w/o vocals | 🚫 vocals
    get rid of the singing | take the vocals out | take out the vocals | take the vocals out of this song | vocals off
    turn off the vocals | mute the singer | vocals removed | vocal remover | vocal removal | vocal-free | vocalless
    everything but the vocals | everything except vocals | all but the singer | anything other than vocals | not the vocals
    I don't want the vocals | I do not want to hear the singer | the song without vocals | music without vocals
    leave out the vocals | leave the vocals out | cut out the voice | strip the vocals from the track | off vocal
    remove the vocals but keep the drums | remove the vocals but not the drums | remove just the vocals | novocals
    remove the vocals only | remove the vocals, keep the rest | keep everything, but remove the vocals | no lyrics
    remove the vocals from the music | remvoe the vocals | remove teh vocls | witout vocals | evrything but the vocals
    remove the vocals so I can sing along | remove vocals, don't touch the drums | I want the vocals gone | vocal remove
    don't remove anything except the vocals | with the vocals removed | with no singing | remove any vocals
    there should be no vocals | I'd rather not hear the singer | the vocals need to go | get the singer off the track
    everything that isn't vocals | remove vocals thank you so much | the whole thing without vocals
    remove vocals, drums stay | no vocals, drums intact | drums on, vocals off | drums ✅ vocals ❌ | !vocals | 🙅 vocals
    remove the vocals and leave the bass alone | remove vocals but leave the bass in | switch off the vocals | remove hte vocals`,
  'keep instrumental': `
    karaoke version | Karaoke | instrumental | the instrumental please | backing track | make it karaoke | just the music
    music only | instruments only | the accompaniment | karoake | instrumnetal | intrumental | minus one | just the band
    no vocals, instrumental | karaoke (no vocals) | instrumental karaoke | a backing track for my gig | background music
    instrumental with drums | turn this into a karaoke track | instrumental without vocals
    remove vocals for karaoke | karaoke - no vocals | instrumentl`,
  'remove instrumental': `
    remove the music | no instruments | without the backing track | remove background music
    keep the vocals and remove the instrumental | keep the dialogue, remove the music | remove the music from my voice`,
  'keep drums': `
    drums | the drummer | drum track | drums only | only the drum kit | percussion | solo drums | drms | durms | drumss
    drums but not bass | just the drums, no bass | no vocals, drums only | drums without vocals | drumsssss`,
  'remove drums': `
    remove the drums | drumless | drum-less version | make it drumless | no drums | sans drums | lose the drums
    the music without drums | full mix minus drums | kill the drums so I can play along | except drums | drumles
    remove the drums, keep the bass | remove drums but don't remove the bass | everything without drums
    I'm a drummer, take out the drums | a version with the drums taken out | no drums please and thank you`,
  'keep bass': `
    bass | the bass guitar | bassline | the bass line | bass player | no drums just bass | bsas | basss | bas only
    isolate the bass so I can learn the bassline | keep the bass, remove the other instruments`,
  'remove bass': 'everything but the bass | bassless | no bass | everything apart from the bass | mute bass guitar',
  'keep guitar': 'guitar | the guitars | gutiar | guitr only | the guitarist',
  'remove piano': 'no piano | remove the paino | take away the piano',
  'keep other': 'other | the other stem | other instruments',
  'keep drums bass': `
    bass and drums only | drums & bass | drums + bass | drums, bass | drums/bass | only bass and drums | drum n bass
    drums bass | just the bass and the drums | both drums and bass | bass with drums | no vocals, drums and bass only
    remove everything but bass and drums | keep drums and keep bass | drums, bass only | drums as well as bass
    bass adn drums | only drums and bass should remain | drums and bass instead of vocals`,
  'remove vocals drums': `
    no vocals or drums | no vocals, no drums | neither vocals nor drums | remove vocals and drums | vocals, drums removed
    everything but vocals and drums | instrumental without drums | drumless karaoke | karaoke, drumless | no drums, karaoke
    all instruments except drums | remove the vocals and also the drums | not vocals, not drums | -vocals -drums
    I don't want vocals or drums | take the vocals and drums out | just the music, no drums | karaoke but drumless`,
  'keep vocals drums': 'remove the music but keep the drums | no instruments except drums | acapella with drums',
  'remove vocals drums bass': 'remove vocals, drums and bass | no vocals, drums or bass | without bass drums vocals',
  'keep speech': 'speech | only the dialogue | isolate the speech | clean speech | voice without noise | speach',
  'remove noise': `
    remove the background noise | denoise | de-noise this | noise reduction | no noise | reduce the background noise
    get rid of the noise in the background | keep the voice, remove the noise | remove the noise from my voice recording
    remove backgroud noise | remove the nosie from this podcast`,
  'keep noise': 'only the background noise',
  'remove speech': 'remove the talking | no dialogue',
  refused: `
    ... | please | the | remove | no | keep | only | remove it | everything | remove everything | nothing | the song | 🎷
    keep the vocals and remove the vocals | vocals but no vocals | only drums, no drums | karaoke with vocals
    vocals and instrumental | remove vocals and music | vocals, drums, bass and other | drums or bass | drums and
    don't remove the vocals | not without drums | remove no vocals | not only drums | vocals but drums | everything but
    get the vocals out | vocals? no thanks | no vocals. drums and bass | remove the drums from the bass | not drumless
    make the vocals louder | less bass | turn the drums down a bit | reduce the vocals | vocals at 50% | more cowbell
    the vocals in the first 30 seconds | vocals without reverb | remove the vocals but keep the backing vocals
    remove the noise from this song | music without noise | vocals without noise | speech and drums | speech and noise
    keep the dog and remove the dog | acapella without vocals | banish the vocals | rip out the drums
    not the drums, the bass | no vocals, drums please | remove the drums and the bass stays | remove vocals, drums are ok
    everything but the drums removed | take everything except the vocals out | mix - drums | drums - vocals | plus drums
    cut to the drums | filter for vocals | a version for singers | turn it into piano | on vocals | tune the vocals
    I am the singer | there is noise | I have the vocals | I can still hear vocals | I can't hear the bass | drums play along
    I want to play the drums | the song with vocals | leave the vocals alone | leave the drums in | phase out vocals
    other without guitar | remove other but keep the piano | nothing with vocals`,
};

describe('understandDescription', () => {
  it.each(Object.entries(READINGS))('reads as "%s"', (expected, list) => {
    const misread = phrases(list).flatMap((text) => (reading(text) === expected ? [] : `${text} -> ${reading(text)}`));
    expect(misread).toEqual([]);
  });

  it.each([
    ['the dog barking', 'keep "dog barking"'],
    ['The Saxophone, please', 'keep "saxophone"'],
    ['backing vocals only', 'keep "backing vocals"'],
    ['remove the bass drum', 'remove "bass drum"'],
    ['everything but the lead guitar', 'remove "lead guitar"'],
    ['take the siren out of this recording', 'remove "siren"'],
    ['an alarm going off', 'keep "alarm going off"'],
    ['the sound of rain on a roof', 'keep "rain on a roof"'],
    ['a man playing the piano', 'keep "man playing the piano"'],
    ['a dog is barking', 'keep "dog is barking"'],
    ['no hi-hats', 'remove "hi-hats"'],
    ['bird song', 'keep "bird song"'],
    ['drums and trumpet', 'keep "drums and trumpet"'],
    ['saxophone without drums', 'keep "saxophone"'],
    ['remove the noise from the fan', 'remove "noise from the fan"'],
    ['separate the dog from the music', 'keep "dog"'],
    ['a remote control', 'keep "remote control"'],
    ['Flügelhorn', 'keep "flügelhorn"'],
    ['犬の鳴き声', 'keep "犬の鳴き声"'],
  ])('passes "%s" on as a query', (text, expected) => {
    expect(reading(text)).toBe(expected);
  });

  const NOT_STEMS = phrases(`
    bass drum | bass drums | bass-drum | backing vocals | background vocals | lead vocals | lead guitar | male voice
    female singer | brass | kick | kick drum | snare | hi-hat | vocal reverb | the dog barking | guitar solo | drum solo
    bass clarinet | bassoon | double bass | synth bass | bass drop | sub bass | bass singer | steel drums | drum machine
    acoustic guitar | electric piano | keyboard | sitar | vocoder | choir | harmonies | crowd noise | guitar noise | hiss
    white noise | piano music | drum backing track | muted guitar | second voice | left hand of the piano | the melody | wood block
    base | boss | finger | nose | drugs | locals | baseline | barking | ringing | the other singer | vocal bass | vocal sample
    the drum's bass | part of the drums | free the vocals`);

  it('never takes a narrower or a neighbouring sound for a stem', () => {
    const frames = ['X', 'only X', 'X only', 'remove X', 'no X please', 'everything but X', 'drums and X', 'X removed'];
    const texts = [...NOT_STEMS, ...LOOKALIKES].flatMap((name) => frames.map((frame) => frame.replace('X', name)));
    expect(texts.filter((text) => understandDescription(text).kind === 'sounds')).toEqual([]);
  });

  it('refuses a long text at once', () => {
    expect(understandDescription('drums and '.repeat(100_000)).reason).toContain('200 characters');
  });

  describe('properties', () => {
    const check = (property) => fc.assert(property, { seed: 6, numRuns: 300 });
    const stems = fc.shuffledSubarray(['vocals', 'drums', 'bass', 'guitar', 'piano'], { minLength: 1 });
    const request = fc.constantFrom(
      ...['only X', 'X only', 'isolate X', 'nothing but X', 'remove everything but X'].map((frame) => ['keep', frame]),
      ...['no X', 'without X', 'X removed', 'take X out', 'everything but X'].map((frame) => ['remove', frame]),
    );
    const joiner = fc.constantFrom(' and ', ' & ', ' and the ', ' + ');
    const sentence = ([, frame], names, join) => frame.replace('X', names.join(join));

    it('reads any list in any order, case and degree of politeness', () => {
      const courtesy = fc.constantFrom('Y', 'please Y', 'Y, thanks!', 'Hi, could you do Y please?', '  Y  ');
      check(
        fc.property(request, stems, joiner, courtesy, fc.boolean(), (asked, names, join, wrap, shout) => {
          const text = wrap.replace('Y', sentence(asked, names, join));
          const sounds = KNOWN_SOUNDS.filter((sound) => names.includes(sound));
          expect(reading(shout ? text.toUpperCase() : text)).toBe(`${asked[0]} ${sounds.join(' ')}`);
        }),
      );
    });

    it('lets one slip of the finger give the same stems or none, never others', () => {
      const slip = fc.tuple(fc.nat(), fc.constantFrom(0, 1), fc.constantFrom('', ...'abcdefghijklmnopqrstuvwxyz'));
      check(
        fc.property(request, stems, slip, (asked, names, [place, dropped, letter]) => {
          const [first, ...others] = names;
          const at = place % first.length;
          const typed = sentence(asked, [first.slice(0, at) + letter + first.slice(at + dropped), ...others], ' and ');
          if (understandDescription(typed).kind !== 'sounds') return;
          expect(reading(typed)).toBe(reading(sentence(asked, names, ' and ')));
        }),
      );
    });

    it('gives no stems once a strange word is put anywhere', () => {
      check(
        fc.property(request, stems, joiner, fc.nat(), (asked, names, join, place) => {
          const words = sentence(asked, names, join).split(' ');
          const text = words.toSpliced(place % (words.length + 1), 0, 'tuba').join(' ');
          expect(understandDescription(text).kind).not.toBe('sounds');
        }),
      );
    });

    it('answers any text in a well-formed way', () => {
      const word = fc.constantFrom(...Object.values(READINGS).flatMap((list) => list.split(/\s+/)));
      const salad = fc.array(word, { maxLength: 8 }).map((words) => words.join(' '));
      check(
        fc.property(fc.oneof(salad, salad, fc.string({ unit: 'binary' })), (text) => {
          const understood = understandDescription(text);
          expect((understood.reason ?? understood.query ?? understood.sounds).length).toBeGreaterThan(0);
          if (understood.sounds?.some((sound) => ['speech', 'noise', 'instrumental'].includes(sound))) {
            expect(understood.sounds).toHaveLength(1);
          }
        }),
      );
    });
  });
});
