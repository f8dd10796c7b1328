import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import {
  interpretationOf,
  modelManifestSchema,
  planSeparation,
  separationOptionsSchema,
  stemVocabulary,
  understandDescription,
} from '#domain';
import { outcomeOf, readSet, STEMS } from './phrases/phrase-sets.ts';

const PHRASES = readdirSync(join(import.meta.dirname, 'phrases'))
  .filter((name) => name.endsWith('.txt'))
  .flatMap(readSet);
const LANGUAGES = [...Map.groupBy(PHRASES, ({ language }) => language)];

describe.each(LANGUAGES)('%s', (_language, phrases) => {
  const misread = (change = (text) => text) =>
    phrases
      .map((phrase) => ({ ...phrase, got: outcomeOf(change(phrase.text)) }))
      .filter(({ got, expected }) => got !== expected);

  it('reads nineteen phrases in twenty and none wrongly, also in capitals and without accents', () => {
    const missed = misread();
    expect(missed.filter(({ got }) => got !== 'refused')).toEqual([]);
    expect(missed.length).toBeLessThan(phrases.length / 20);
    expect(
      misread((text) =>
        text
          .normalize('NFD')
          .replace(/[\u0300-\u036f]/g, '')
          .toUpperCase(),
      ),
    ).toEqual(missed);
  });

  it('never takes a part for its stem where no model has the part', () => {
    const ofParts = phrases.filter(({ expected }) => STEMS.some(({ stem }) => expected.includes(stem)));
    expect(ofParts.length).toBeGreaterThan(5);
    expect(ofParts.filter(({ text }) => outcomeOf(text, []) !== 'refused')).toEqual([]);
  });
});

it.each([
  // Words that two languages share.
  ['solo piano', '+piano'],
  ['piano solo', 'refused'],
  ['solo de piano', 'refused'],
  ['no batería', '-drums'],
  ['no vocais', '-vocals'],
  ['no bumbo', 'refused'],
  ['quitar vocals drums', 'refused'],
  ['no chant', 'refused'],
  // Negation, and where it stands.
  ['je veux que tu gardes la basse et enlèves la voix', '-vocals'],
  ['je ne veux pas que la voix', 'refused'],
  ['Gesang aus', '-vocals'],
  ['lass das Schlagzeug aus', '-drums'],
  ['ボーカルだけではない', 'refused'],
  ['ボーカルだけ抜いて', 'refused'],
  ['除了人声，也要鼓', 'refused'],
  ['去掉人声的伴奏', '-vocals'],
  ['去掉伴奏的人声', 'refused'],
  ['sin voz, batería', 'refused'],
  ['no la voz, la batería', 'refused'],
  ['ドラムとベース、ボーカルなし', 'refused'],
  ['Gesang, Bass und Drums entfernen', '-vocals drums bass'],
  ['quitar la batreía', '-drums'],
  // Reasons that could change the request.
  ['remove the vocals for my gig and the drums too', 'refused'],
  ['remove the vocals for my gig and keep the drums', '-vocals'],
  ['remove the vocals for a moment', 'refused'],
  ['remove the drums so I can focus on the bass', '-drums'],
  ["I'm a bassist, give me a backing track", 'refused'],
  ['I want to banish the vocals, keep the drums', 'refused'],
  ['quita la voz para el estribillo', 'refused'],
  ['минус для барабанов', 'refused'],
  ['take the acapella out', 'refused'],
  ['clean up this song for my podcast', 'refused'],
  ['clean up the audio', 'refused'],
  ['the beat so I can rap over it', '-vocals'],
  ['split the vocals and the music', '+vocals'],
  // Stems inside stems.
  ['remove the drums but keep the kick', '-snare toms hihat cymbals'],
  ['all the drums except the cymbals', '+kick snare toms hihat'],
  ['instrumental without the kick', '-vocals kick'],
  ['the drums and the kick', '+drums'],
  ['remove kick, snare, toms, hi-hat and cymbals', '-drums'],
  ['isolate the kick from the drums', '+kick'],
  ['kick out the vocals', 'refused'],
  ['vocals without reverb', 'refused'],
])('reads "%s" as %s', (text, expected) => {
  expect(outcomeOf(text)).toBe(expected);
});

it('hands a text-queried model English, and never a foreign verb as the name of a sound', () => {
  expect(understandDescription('quitar el saxofón')).toMatchObject({
    kind: 'query',
    action: 'remove',
    query: 'saxophone',
  });
  for (const text of ['quitar el perro', 'ohne Hund', 'убери собаку', '去掉狗叫', '犬の声を消して']) {
    expect(understandDescription(text).kind).toBe('refused');
  }
});

it("knows any stem by its manifest's words, in every language", () => {
  const stems = stemVocabulary([
    { id: 'a', stems: ['dialogue', 'music', 'effects'], words: { effects: ['sound effects', 'SFX', '効果音'] } },
    { id: 'b', input: 'drums', stems: ['hh'], rest: 'shells', words: { hh: ['hi-hat'], shells: ['remove', 'drums'] } },
  ]);
  const texts = [
    'no sfx',
    'sin sound effects',
    '効果音を消して',
    'quita la música',
    'sans charley',
    'the music without drums',
  ];
  expect(texts.map((text) => outcomeOf(text, stems))).toEqual([
    '-effects',
    '-effects',
    '-effects',
    '-music',
    '-hh',
    '-drums',
  ]);
  expect(understandDescription('just the music', stems).note.leaning.sounds).toEqual(['instrumental']);
});

it('answers any mixture of the languages, with stems that exist', () => {
  const word = fc.constantFrom(
    ...new Set(PHRASES.flatMap(({ text }) => text.match(/[\p{sc=Latn}\p{sc=Cyrl}]+|\S{1,3}/gu))),
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 7 }), (words) => {
      expect(outcomeOf(words.join(' '))).toMatch(/^refused$|^[+-][a-z_]+( [a-z_]+)*$/);
    }),
    { seed: 18, numRuns: 300 },
  );
});

describe('with models', () => {
  const model = (id, fields) =>
    modelManifestSchema.parse({
      id,
      name: id,
      architecture: 'demucs',
      files: [{ name: 'm.onnx' }],
      parameters: { stft: 'inside' },
      ...fields,
    });
  const band = model('band_v1', { stems: ['drums', 'bass', 'other', 'vocals'] });
  const kit = model('kit_v1', { input: 'drums', stems: ['kick', 'snare', 'toms', 'hihat', 'cymbals'] });
  const plan = (description, models) => planSeparation(separationOptionsSchema.parse({ description }), models);
  const refusalOf = (description, models) => {
    try {
      plan(description, models);
    } catch (error) {
      return error;
    }
  };

  it('chains the model that has the part', () => {
    const planned = plan('remove the hi-hat', [band, kit]);
    expect(planned.models.map(({ id }) => id)).toEqual(['band_v1', 'kit_v1']);
    expect(interpretationOf(planned)).toEqual({ target: 'everything but the hi-hat', residual: 'the hi-hat' });
  });

  it.each([
    ['quitar el bombo', ['Remove the drums']],
    ['keep the backing vocals', ['Only the vocals']],
    ['no guitar', ['Remove the other instruments']],
    ['saca la voz', ['Remove the vocals', 'Only the vocals']],
    ['remove the reverb', ['Remove the vocals', 'Remove the drums']],
    ['split it into stems', ['Split into 4 stems', 'Only the vocals', 'Only the drums', 'Only the bass']],
  ])('offers for "%s" %j', (description, labels) => {
    expect(refusalOf(description, [band]).suggestions.map(({ label }) => label)).toEqual(labels);
  });

  it('offers with every refusal only what can be planned, and names no model', () => {
    const refusals = readSet('set-4.txt')
      .filter(({ expected }) => expected === 'refused')
      .map(({ text }) => refusalOf(text, [band, kit]));
    expect(refusals.length).toBeGreaterThan(50);
    expect(refusals.filter(({ message, suggestions }) => /_v1/.test(message) || !suggestions.length)).toEqual([]);
    const offered = new Set(
      refusals.flatMap(({ suggestions }) => suggestions.flatMap(({ description }) => description ?? [])),
    );
    expect([...offered].filter((description) => refusalOf(description, [band, kit]))).toEqual([]);
  });
});
