import * as fc from 'fast-check';
import { separationOptionsSchema } from '../separation-options.ts';
import { modelManifestSchema } from './manifest.ts';
import { isolatableOwnStems, possibleSplits } from './offer.ts';
import { keepsBackingVocals, planSeparation, separationPlanSchema, stemsOfPlan } from './plan.ts';
import { castOf, StemSources } from './stem-sources.ts';
import { stemNameSchema } from './stems.ts';

const fieldsOf = (id, stems, more) => ({
  ...{ id, name: id, stems, architecture: 'demucs', parameters: { stft: 'inside' }, files: [{ name: 'm.onnx' }] },
  ...more,
});
const model = (...fields) => modelManifestSchema.parse(fieldsOf(...fields));
const scored = (sdr) => ({ scores: [{ source: 'A test', sdr }] });

const band = model('band', ['drums', 'bass', 'other', 'vocals'], scored({ vocals: 8 }));
const voice = model('voice', ['vocals'], scored({ vocals: 7 }));
const queried = model('queried', ['target'], {
  architecture: 'audiosep',
  parameters: {},
  files: [{ name: 'a' }, { name: 'b', role: 'text_encoder' }, { name: 'c', role: 'tokenizer' }],
});
const kit = model('kit', ['kick', 'snare', 'cymbals'], { input: 'drums', relative_cost: 0.25 });
const metals = model('metals', ['ride'], { input: 'cymbals', rest: 'crash', relative_cost: 0.26 });
const lead = model('lead', ['lead_vocals'], { input: 'vocals', rest: 'backing_vocals', ...scored({ lead_vocals: 9 }) });
const choir = model('choir', ['backing_vocals'], { input: 'vocals', rest: 'lead_vocals' });
const strings = model('strings', ['guitar', 'piano'], { input: 'other', rest: 'synths' });
const room = model('room', ['reverb'], { rest: 'dry' });
const film = model('film', ['dialogue', 'music', 'effects']);
const stadium = model('stadium', ['vocals', 'crowd'], { rest: 'stage', ...scored({ vocals: 20 }) });
const OWN = [kit, metals, lead, choir, strings, room, film, stadium];
const ALL = [band, voice, ...OWN];

const plan = (options, installed = ALL) => planSeparation(separationOptionsSchema.parse(options), installed);
const attempt = (...request) => {
  try {
    return plan(...request);
  } catch (error) {
    expect(error.httpStatus).toBe(422);
    return undefined;
  }
};
const written = ({ parts, rest }) => (rest ? ['mix', ...parts].join(' - ') : parts.join(' + '));

// prettier-ignore
it.each([
  [{ split: ['drums'] }, 'kick snare cymbals bass other vocals', 'band kit', 1],
  [{ split: ['drums'], quality: 'best' }, 'kick snare cymbals bass other vocals', 'band kit', 2],
  [{ split: ['cymbals', 'drums'] }, 'kick snare ride crash bass other vocals', 'band kit metals', 2],
  [{ split: ['vocals', 'other'] }, 'drums bass guitar piano synths lead_vocals backing_vocals', 'band strings lead', 3],
  [{ split: ['drums'], single_stem: 'drums' }, 'kick snare cymbals', 'band kit', 1],
  [{ split: ['drums', 'vocals'], single_stem: 'snare' }, 'snare', 'band kit', 1],
  [{ split: [] }, 'drums bass other vocals', 'band', 1],
  [{ single_stem: 'crash' }, 'crash', 'band kit metals', 2],
  [{ single_stem: 'effects' }, 'effects', 'film', 1],
  [{ single_stem: 'dry' }, 'dry', 'room', 1],
  [{ stems: 6 }, 'drums bass other vocals guitar piano', 'band strings', 2],
  [{ model: 'kit' }, 'kick snare cymbals', 'kit', 1],
  [{ model: 'kit', single_stem: 'cymbals' }, 'cymbals', 'kit', 1],
  [{ model: 'kit', split: ['cymbals'] }, 'kick snare ride crash', 'kit metals', 2],
  [{ model: 'stadium' }, 'vocals crowd stage', 'stadium', 1],
  [{ model: 'stadium', stems: 2 }, 'vocals instrumental', 'stadium', 1],
  [{ model: 'band', single_stem: 'kick' }, 'kick', 'band kit', 1],
  [{ model: 'choir', split: ['vocals'], stems: 2 }, 'backing_vocals lead_vocals instrumental', 'band choir', 2],
  [{ model: 'room', split: ['vocals'], stems: 2 }, 'reverb dry instrumental', 'band room', 2],
  [{ model: 'choir', stems: 2 }, 'vocals instrumental', 'choir', 1],
  [{ ensemble: { preset: 'karaoke' } }, 'vocals instrumental', 'lead choir', 2],
  [{ ensemble: { preset: 'instrumental_full' }, stems: 2, split: ['vocals'] }, 'lead_vocals backing_vocals instrumental', 'band voice lead', 3],
])('%j delivers %s by %s in %i passes', (options, stems, models, passes) => {
  const planned = plan(options);
  expect([stemsOfPlan(planned).join(' '), planned.models.map(({ id }) => id).join(' '), planned.passes]).toEqual([stems, models, passes]);
});

it('asks a chained model only for the stems that are needed', () => {
  expect(plan({ single_stem: 'snare' })).toMatchObject({
    estimates: [{ stem: 'drums' }],
    chain: [{ model: 'kit', input: { parts: ['drums'], rest: false }, stems: ['snare'] }],
  });
});

it('picks among models of sixteen stems without trying every subset of them', () => {
  const stems = Array.from({ length: 16 }, (_, index) => `part_${index}`);
  const installed = ['one', 'two'].map((id) => model(id, stems, { rest: 'remainder' }));
  expect(plan({ single_stem: 'remainder' }, installed).models).toMatchObject([{ id: 'one', stems }]);
});

it('tells an instrumental that keeps the backing vocals from one that does not', () => {
  const karaoke = [
    { ensemble: { preset: 'karaoke' }, single_stem: 'instrumental' },
    { model: 'lead', stems: 2 },
  ];
  const others = [{ stems: 2 }, { stems: 2, split: ['vocals'] }];
  expect([...karaoke, ...others].map((options) => keepsBackingVocals(plan(options)))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

it.each([
  [['kick', 'bass'], 'kick + bass'],
  [['ride', 'drums'], 'drums'],
  [['instrumental', 'kick'], 'mix - vocals'],
  [['instrumental', 'backing_vocals'], 'mix - lead_vocals'],
  [['other', 'ride'], 'mix - kick - snare - crash - bass - vocals'],
  [['other', 'guitar'], 'mix - drums - bass - vocals'],
  [['music', 'effects'], 'mix - dialogue'],
])('holds each of %j once, as %s', (stems, expected) => {
  expect(written(new StemSources(castOf(ALL)).formulaOf(stems))).toBe(expected);
});

// prettier-ignore
it.each([
  [{ split: ['bass'] }, 'stem_unavailable', 'can split bass. What can be split: cymbals into ride and crash; drums into'],
  [{ split: ['kazoo'] }, 'stem_unavailable', 'No installed model can split kazoo.'],
  [{ split: ['drums'], stems: 2 }, 'unsupported_option', 'no stem drums to split. The stems are: vocals, instrumental.'],
  [{ split: ['cymbals'] }, 'unsupported_option', 'Split drums too.'],
  [{ split: ['drums', 'drums'] }, 'unsupported_option', 'drums twice'],
  [{ split: ['other'], stems: 6 }, 'unsupported_option', 'two stems the name guitar'],
  [{ split: ['drums'], description: 'no bass' }, 'unsupported_option', 'cannot be split'],
  [{ split: ['drums'], single_stem: 'ride' }, 'unsupported_option', 'no stem ride to deliver'],
  [{ split: ['drums'], stem_file: true }, 'unsupported_option', 'A stem file holds exactly'],
  [{ split: ['drums'], output_names: { drums: 'Kit' } }, 'unsupported_option', 'output name for drums'],
  [{ split: ['drums'], output_names: { kick: 'Snare' } }, 'unsupported_option', 'same file name'],
  [{ model: 'kit', stems: 2 }, 'stem_unavailable', 'Model kit cannot isolate vocals. It can isolate kick, snare, cymbals'],
  [{ single_stem: 'kazoo' }, 'stem_unavailable', 'isolate kazoo'],
  [{ ensemble: { preset: 'karaoke' }, description: 'drums' }, 'unsupported_option', 'takes no description'],
])('refuses %j', (options, code, reason) => {
  expect(() => plan(options)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(reason) }));
});

it("offers no stem whose model's input cannot be had, even if two models wait for each other", () => {
  const circle = [model('hen', ['egg'], { input: 'hen' }), model('egg', ['hen'], { input: 'egg' })];
  const installed = [voice, kit, lead, ...circle];
  expect(isolatableOwnStems(installed).map(({ stem }) => stem)).toEqual(['lead_vocals', 'backing_vocals']);
  expect(possibleSplits(installed)).toEqual([{ stem: 'vocals', parts: ['lead_vocals', 'backing_vocals'] }]);
  expect(() => plan({ single_stem: 'egg' }, installed)).toThrow('isolate egg');
});

const choice = (...values) => fc.constantFrom(undefined, ...values);

it('changes no plan that could be made before a model with its own stems was installed', () => {
  const request = fc.record({
    stems: choice(2, 4, 6),
    quality: choice('fast', 'best'),
    single_stem: choice(undefined, undefined, 'vocals', 'other', 'guitar'),
    description: choice(undefined, undefined, 'no drums', 'the piano', 'remove the snare', 'the crowd'),
    ensemble: choice(undefined, undefined, { preset: 'balanced' }),
  });
  let compared = 0;
  fc.assert(
    fc.property(request, fc.subarray([band, voice, queried]), fc.shuffledSubarray(OWN), (options, usual, added) => {
      const before = attempt(options, usual);
      if (!before) return;
      compared++;
      expect(plan(options, [...added, ...usual])).toEqual(before);
    }),
    { seed: 1, numRuns: 400 },
  );
  expect(compared).toBeGreaterThan(50);
});

it('makes only plans whose stems sum to the input whatever the models answer, in any order of the models', () => {
  const request = fc.record({
    stems: choice(2, 4, 6),
    split: fc.shuffledSubarray(['drums', 'cymbals', 'vocals', 'other'], { maxLength: 3 }),
    model: choice(undefined, undefined, 'band', 'kit', 'choir', 'room', 'film', 'stadium'),
  });
  let chained = 0;
  fc.assert(
    fc.property(request, fc.shuffledSubarray(ALL, { minLength: 8 }), (options, installed) => {
      const planned = attempt(options, installed);
      if (!planned) return;
      expect(separationPlanSchema.parse(JSON.parse(JSON.stringify(plan(options, installed.toReversed()))))).toEqual(
        planned,
      );

      // Each estimate is its own power of 3, so that no two mistakes can cancel. One that is not there yet is NaN.
      const values = new Map();
      const estimate = (stem) => values.set(stem, 3 ** (values.size + 1));
      const valueOf = ({ parts, rest }) => parts.reduce((sum, part) => sum + (rest ? -1 : 1) * values.get(part), +rest);
      for (const { stem } of planned.estimates) estimate(stem);
      for (const { input, stems, rest } of planned.chain ?? []) {
        const whole = valueOf(input);
        expect(whole).not.toBeNaN();
        stems.forEach(estimate);
        if (rest) values.set(rest, whole - valueOf({ parts: stems, rest: false }));
        chained++;
      }
      expect(planned.outputs.reduce((sum, output) => sum + valueOf(output), 0)).toBe(1);
      expect(planned.outputs.filter(({ rest }) => rest)).toHaveLength(1);
    }),
    { seed: 1, numRuns: 600 },
  );
  expect(chained).toBeGreaterThan(100);
});

// prettier-ignore
it.each([
  '', 'Kick', 'hi-hat', 'lead vocals', '../kick', 'kick.wav', '808', '_kick', 'kick_', 'kick\n', 'küste', 'a'.repeat(33),
  'original', 'mix', 'mixture', 'previews', 'tokenizer', 'constructor', '__proto__', 'nul', 'com1',
])('refuses %j as the name of a stem', (name) => {
  expect(stemNameSchema.safeParse(name).success).toBe(false);
});

it.each([
  ['one of its own parts', ['kick'], { input: 'kick' }],
  ['cannot be part of a chain', ['kick'], { input: 'target' }],
  ['not the stem itself', ['kick'], { rest: 'kick' }],
  ['Only a description', ['kick'], { rest: 'residual' }],
  ['16 stems at most', Array.from({ length: 17 }, (_, index) => `part_${index}`), {}],
  ['too long', ['a'.repeat(32)], {}],
  ['snare is not one of its stems: kick, no_kick', ['kick'], { words: { snare: ['rim'] } }],
  ['Use letters', ['kick'], { words: { kick: ['<b>'] } }],
])('refuses a manifest: %s', (reason, stems, fields) => {
  expect(modelManifestSchema.safeParse(fieldsOf('m', stems, fields)).error.message).toContain(reason);
});
