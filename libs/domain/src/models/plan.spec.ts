import * as fc from 'fast-check';
import { separationOptionsSchema, stemNames } from '../separation-options.ts';
import { modelManifestSchema } from './manifest.ts';
import { planSeparation, separationPlanSchema } from './plan.ts';

const FOUR = ['drums', 'bass', 'other', 'vocals'];
const file = (role) => ({ name: `${role ?? 'main'}.onnx`, ...(role && { role }) });
const demucs = { architecture: 'demucs', parameters: { stft: 'inside' }, files: [file()] };
const mdx = { architecture: 'mdx', parameters: { fft_size: 6144, bins: 2048 } };

function model(id, stems, sdr = {}, relative_cost = 1, more = {}) {
  const scores = [{ source: 'A test', sdr }];
  return modelManifestSchema.parse({ id, name: id, stems, scores, relative_cost, ...demucs, ...more });
}

const plain = model('plain', FOUR, { drums: 10, bass: 9.8, vocals: 8.5 }, 1, { aliases: ['Plain.yaml'] });
const bag = model('bag', FOUR, { drums: 10.1, bass: 10.4, vocals: 9.2 }, 4, { files: FOUR.map(file) });
const six = model('six', [...FOUR, 'guitar', 'piano'], { drums: 9.5, bass: 9.1, vocals: 8.4 });
const singer = model('singer', ['vocals'], { vocals: 11 }, 6);
const backing = model('backing', ['instrumental'], { instrumental: 16 }, 0.5, mdx);
const rnnoise = model('rnnoise', ['speech'], {}, 0.2, { architecture: 'rnnoise', parameters: {}, files: [] });
const queried = model('queried', ['target'], {}, 2, {
  architecture: 'audiosep',
  parameters: {},
  files: [undefined, 'text_encoder', 'tokenizer'].map(file),
});
const ALL = [plain, bag, six, singer, backing, rnnoise, queried];

const plan = (options, installed = ALL) => planSeparation(separationOptionsSchema.parse(options), installed);
const runs = ({ models }) => models.map(({ id, stems }) => `${id}: ${stems.join(' ')}`).join(', ');
const formulas = ({ outputs }) =>
  outputs.map(({ name, parts, rest }) => `${name} = ${rest ? ['mix', ...parts].join(' - ') : parts.join(' + ')}`);

it.each([
  [{}, 'plain: drums bass vocals', 1],
  [{ quality: 'fast', stems: 2 }, 'bag: vocals', 1],
  [{ quality: 'best' }, 'bag: drums bass, singer: vocals', 6],
  [{ quality: 'best', stems: 2 }, 'singer: vocals', 2],
  [{ stems: 6 }, 'six: drums bass vocals guitar piano', 1],
  [{ time_budget: 3 }, 'bag: drums bass vocals', 3],
  [{ time_budget: 0.01, stems: 2 }, 'backing: instrumental', 1],
  [{ model: 'PLAIN.YAML', shifts: 3, mdx_denoise: true }, 'plain: drums bass vocals', 3],
  [{ model: 'backing', stems: 2, mdx_denoise: true }, 'backing: instrumental', 2],
  [{ single_stem: 'noise', quality: 'best' }, 'rnnoise: speech', 1],
  [{ ensemble: { models: ['singer', 'plain'] } }, 'singer: vocals, plain: drums bass vocals', 2],
  [{ ensemble: { preset: 'vocal_clean' }, stems: 2 }, 'singer: vocals, bag: vocals', 2],
  [{ ensemble: { preset: 'instrumental_full' }, stems: 2 }, 'singer: vocals, bag: vocals', 2],
])('%j runs %s in %i passes', (options, expected, passes) => {
  expect([runs(plan(options)), plan(options).passes]).toEqual([expected, passes]);
});

it.each([
  ['the singer', ['target = vocals', 'residual = mix - vocals']],
  ['remove the drums', ['target = mix - drums', 'residual = drums']],
  ['karaoke version', ['target = mix - vocals', 'residual = vocals']],
  ['bass and drums only', ['target = drums + bass', 'residual = mix - drums - bass']],
  ['remove the background noise', ['target = speech', 'residual = mix - speech']],
  ['remove the dog barking', ['target = mix - target', 'residual = target']],
])('makes "%s" of %j', (description, expected) => {
  expect(formulas(plan({ description }))).toEqual(expected);
});

it('gives a text-queried model only what no other model isolates', () => {
  expect(plan({ description: 'the dog barking' })).toMatchObject({ query: 'dog barking', models: [{ id: 'queried' }] });
  expect(plan({ description: 'piano' }).query).toBeUndefined();
  expect(plan({ description: 'piano' }, [plain, queried]).query).toBe('piano');
});

it('lets explicit options win over a preset, and combines the side that is asked for', () => {
  const models = ['plain', 'singer'];
  const ensemble = { preset: 'instrumental_full', models, algorithm: 'avg_fft', weights: [1, 3] };
  expect(plan({ stems: 2, ensemble })).toMatchObject({
    algorithm: 'avg_fft',
    estimates: [
      {
        stem: 'instrumental',
        sources: [
          { model: 'plain', weight: 1 },
          { model: 'singer', weight: 3 },
        ],
      },
    ],
  });
  const side = (options) => plan({ stems: 2, ...options }).estimates[0].stem;
  expect(side({ ensemble: { models } })).toBe('vocals');
  expect(side({ ensemble: { models }, single_stem: 'instrumental' })).toBe('instrumental');
  expect(side({ ensemble: { models: ['backing', 'plain'] } })).toBe('instrumental');
});

it.each([
  [
    { stems: 6 },
    'stem_unavailable',
    'guitar or piano. What is installed (backing, plain, rnnoise) can isolate vocals,',
  ],
  [{ description: 'the saxophone' }, 'stem_unavailable', '"saxophone"'],
  [{ description: 'guitar' }, 'stem_unavailable', 'drums, bass, other, instrumental, speech and noise'],
  [{ description: '' }, 'description_not_understood', 'These can be isolated: vocals'],
  [{ model: 'backing' }, 'stem_unavailable', 'Model backing cannot isolate drums or bass. It can isolate vocals and'],
  [{ model: 'singer' }, 'model_not_installed', 'Model singer is not installed. These are: backing, plain, rnnoise.'],
  [{ ensemble: { preset: 'balanced' }, single_stem: 'bass' }, 'model_not_installed', 'needs two models'],
  [{ ensemble: { models: ['plain', 'Plain.yaml'] } }, 'unsupported_option', 'plain twice'],
  [{ ensemble: { models: ['plain', 'rnnoise'] } }, 'unsupported_option', 'rnnoise gives none of'],
  [{ ensemble: {} }, 'unsupported_option', 'its models or a preset'],
  [{ ensemble: { models: ['a', 'b'], weights: [1] } }, 'unsupported_option', 'one weight for each'],
  [{ ensemble: { models: ['a', 'b'], weights: [1, 2], algorithm: 'min_fft' } }, 'unsupported_option', 'not to min_fft'],
  [{ model: 'plain', time_budget: 2 }, 'unsupported_option', 'Choose one of'],
  [{ single_stem: 'target' }, 'unsupported_option', 'needs a description'],
  [{ single_stem: 'bass', description: 'drums' }, 'unsupported_option', 'not bass'],
])('refuses %j', (options, code, reason) => {
  expect(() => plan(options, [plain, backing, rnnoise])).toThrow(
    expect.objectContaining({ code, httpStatus: 422, message: expect.stringContaining(reason) }),
  );
});

it('picks the best that trying every choice finds within the budget, in any order, as plain JSON', () => {
  const stems = ['drums', 'bass', 'vocals'];
  const entry = fc.tuple(
    fc.subarray(stems, { minLength: 1 }),
    fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 3, maxLength: 3 }),
    fc.integer({ min: 1, max: 4 }),
  );
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 5 }), fc.integer({ min: 1, max: 8 }), (entries, time_budget) => {
      const installed = [[stems, [2, 2, 2], 1], ...entries].map(([own, scores, cost], index) =>
        model(`m${index}`, own, Object.fromEntries(stems.map((stem, at) => [stem, scores[at]])), cost),
      );
      const scoreOf = (choice) => choice.reduce((sum, { scores }, at) => sum + scores[0].sdr[stems[at]], 0);
      const fits = (choice) => [...new Set(choice)].reduce((sum, each) => sum + each.relative_cost, 0) <= time_budget;
      const choices = stems.reduce(
        (partial, stem) =>
          partial.flatMap((choice) =>
            installed.filter((each) => each.stems.includes(stem)).map((each) => [...choice, each]),
          ),
        [[]],
      );

      const planned = plan({ time_budget }, installed);
      const picked = planned.estimates.map(({ sources }) => installed.find(({ id }) => id === sources[0].model));
      expect([fits(picked), scoreOf(picked)]).toEqual([true, Math.max(...choices.filter(fits).map(scoreOf))]);
      expect(
        separationPlanSchema.parse(JSON.parse(JSON.stringify(plan({ time_budget }, installed.toReversed())))),
      ).toEqual(planned);
      expect(planned.outputs.map(({ name }) => name)).toEqual(stemNames(separationOptionsSchema.parse({})));
      expect(plan({}, installed).passes).toBe(1);
    }),
    { seed: 1, numRuns: 200 },
  );
});

it.each([
  ['primary stem alone', { ...mdx, stems: ['vocals', 'instrumental'] }],
  ['listed twice', { stems: ['bass', 'bass'] }],
  ['roles must be', { files: [file('drums'), file('bass')] }],
  ['so many bins', { ...mdx, stems: ['vocals'], parameters: { fft_size: 2048, bins: 2048 } }],
  ['plain file name', { files: [{ name: 'model.json' }] }],
])('refuses a manifest: %s', (reason, fields) => {
  expect(modelManifestSchema.safeParse({ ...plain, ...fields }).error.message).toContain(reason);
});
