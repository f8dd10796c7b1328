import { jest } from '@jest/globals';
import { Option } from 'commander';
import { z } from 'zod';
import { ProjectFiles } from '../../infra/project-files.ts';
import { recordedVersions, surfacePath } from './releases.ts';
import { findBreaks } from './surface/find-breaks.ts';
import { loadProduct, readSurface, surfaceOf } from './surface/read-surface.ts';
import { describeSdk } from './surface/sdk.ts';

const product = await loadProduct();
const today = surfaceOf(product);

it.each(recordedVersions())('keeps all that %s offered', (version) => {
  expect(findBreaks(readSurface(surfacePath(version)), today)).toEqual([]);
});

const first = readSurface(surfacePath('1.0.0'));
const breaksWith = (changes) => findBreaks(first, surfaceOf({ ...product, ...changes })).join('\n');

afterEach(() => jest.restoreAllMocks());

describe('a change to the routes', () => {
  function breaksAfter(change) {
    const api = JSON.parse(JSON.stringify(product.api));
    const resolve = (schema) => (schema.$ref ? api.components.schemas[schema.$ref.split('/').at(-1)] : schema);
    const body = (path) => resolve(api.paths[path].post.requestBody.content['application/json'].schema);
    const order = body('/v1/jobs');
    const { paths, components } = api;
    change({ paths, body, order, config: resolve(order.properties.config).properties, job: components.schemas.Job });
    return breaksWith({ api });
  }
  const without = (list, value) => list.splice(list.indexOf(value), 1);

  // prettier-ignore
  it.each([
    ['a route goes', ({ paths }) => delete paths['/v1/jobs/{id}/retry'], 'POST /v1/jobs/{id}/retry is gone'],
    ['a compatible route goes', ({ paths }) => delete paths['/compat/stemsplit/v1/balance'], 'balance is gone'],
    ['a route closes', ({ paths }) => (paths['/v1/me'].get['x-access'] = 'admin'), 'GET /v1/me > caller: "user" is gone'],
    ['a status goes', ({ paths }) => delete paths['/v1/jobs'].post.responses[202], 'answer 202 is gone'],
    ['a query parameter goes', ({ paths }) => (paths['/v1/jobs'].get.parameters = []), 'query limit is gone'],
    ['a header is demanded', ({ paths }) => paths['/v1/jobs'].post.parameters.forEach((one) => (one.required = true)), 'Idempotency-Key is now required'],
    ['a form is no longer taken', ({ paths }) => delete paths['/v1/separate'].post.requestBody.content['multipart/form-data'], 'multipart/form-data is gone'],
    ['a request field goes', ({ config }) => delete config.description, 'config: description is gone'],
    ['a request field is demanded', ({ order }) => order.required.push('config'), 'config is now required'],
    ['an accepted value goes', ({ config }) => without(config.format.enum, 'ogg'), 'format: "ogg" is gone'],
    ['a variant goes', ({ body }) => body('/v1/sample-packs/{id}/edits').properties.edits.items.oneOf.shift(), 'edits[]'],
    ['a limit falls', ({ config }) => (config.shifts.maximum = 9), 'maximum was 10, and is now 9'],
    ['a floor rises', ({ config }) => (config.overlap.minimum = 0.1), 'minimum was 0, and is now 0.1'],
    ['text gets a pattern', ({ order }) => (order.properties.webhook_url.pattern = '^https'), 'pattern was "none"'],
    ['a number must be whole', ({ config }) => (config.overlap.type = 'integer'), 'overlap: number is gone'],
    ['a default changes', ({ config }) => (config.format.default = 'mp3'), 'the default is no longer "wav"'],
    ['unknown fields are refused', ({ body }) => (body('/compat/stemsplit/v1/jobs').additionalProperties = false), 'now refused'],
    ['an answer field goes', ({ job }) => delete job.properties.bpm, 'bpm is gone'],
    ['an answer field may be absent', ({ job }) => without(job.required, 'stems'), 'stems may now be absent'],
    ['an answer field may be null', ({ job }) => (job.properties.credits.type = ['integer', 'null']), 'credits: may now be null'],
    ['an answer field changes type', ({ job }) => (job.properties.progress.type = 'number'), 'progress: may now be number'],
  ])('fails when %s', (_, change, expected) => {
    expect(breaksAfter(change)).toContain(expected);
  });

  it('passes when it only adds or widens', () => {
    const widen = ({ paths, config, job }) => {
      paths['/v1/new'] = paths['/v1/me'];
      config.fresh = { type: 'string' };
      config.format.enum.push('opus');
      config.shifts = { type: ['number', 'null'] };
      job.properties.fresh = { type: 'string' };
      job.required.push('fresh');
    };
    expect(breaksAfter(widen)).toBe('');
  });

  it('fails when an error code goes or changes its status', () => {
    const errors = { ...product.errors, insufficient_credits: [403] };
    delete errors.expired;
    expect(breaksWith({ errors }).split('\n').sort()).toEqual([
      'error expired is gone',
      'error insufficient_credits: 402 is gone',
    ]);
  });
});

describe('a change to the command', () => {
  const { program } = product;
  const separate = program.commands.find((command) => command.name() === 'separate');
  const withFlag = (long, ...replacements) =>
    jest.replaceProperty(separate, 'options', [
      ...separate.options.filter((one) => one.long !== long),
      ...replacements,
    ]);
  const refuse = () => {
    throw new Error('Refused');
  };

  // prettier-ignore
  it.each([
    ['a command goes', () => jest.replaceProperty(program, 'commands', [separate]), 'stemhouse models pull is gone'],
    ['a flag goes', () => withFlag('--json'), 'stemhouse separate: --json is gone'],
    ['a short form goes', () => withFlag('--out', new Option('--out <folder>')), '-o is gone'],
    ["a flag's variable goes", () => withFlag('--api-key', new Option('--api-key <key>')), 'STEMHOUSE_API_KEY is gone'],
    ['a flag is demanded', () => withFlag('--model', new Option('--model <name>').makeOptionMandatory()), '--model is now required'],
    ['a switch needs a value', () => withFlag('--json', new Option('--json <kind>')), '--json: true is gone'],
    ['a choice goes', () => withFlag('--provider', new Option('--provider <name>').choices(['cpu'])), '"cuda" is gone'],
    ['a parser refuses more', () => withFlag('--bitrate', new Option('--bitrate <n>').argParser((text) => Number(text) || refuse())), '"320k" is gone'],
    ['it takes one path only', () => jest.replaceProperty(separate.registeredArguments[0], 'variadic', false), 'further arguments is gone'],
  ])('fails when %s', (_, change, expected) => {
    change();
    expect(breaksWith()).toContain(expected);
  });

  it("fails when the options behind a flag's value narrow", () => {
    const narrowed = product.inputs['export options'].safeExtend({ index: z.enum(['csv']).optional() });
    expect(breaksWith({ inputs: { ...product.inputs, 'export options': narrowed } })).toContain('"juke" is gone');
  });
});

describe('a change to the settings', () => {
  const { shape } = product.settings.api;
  const refusing = (context) => context.addIssue({ code: 'custom', path: ['NEW_KEY'], message: 'is required' });

  // prettier-ignore
  it.each([
    ['one goes', z.object(shape).omit({ SIGNUP_CREDITS: true }), 'api settings: SIGNUP_CREDITS is gone'],
    ['one is demanded', z.object({ ...shape, NEW_KEY: z.string() }), 'api settings: NEW_KEY is now required'],
    ['production demands one', z.object(shape).superRefine((_, context) => refusing(context)), 'fewest settings: NEW_KEY is now required'],
    ['a value goes', z.object({ ...shape, LOG_LEVEL: z.enum(['info']).optional() }), 'LOG_LEVEL: "debug" is gone'],
    ['a range shrinks', z.object({ ...shape, PORT: z.coerce.number().int().min(1).optional() }), 'PORT: minimum was 0'],
    ['a parser refuses more', z.object({ ...shape, S3_ENDPOINT: z.url({ protocol: /^https$/ }).optional() }), '"http://127.0.0.1:1" is gone'],
  ])('fails when %s', (_, api, expected) => {
    expect(breaksWith({ settings: { ...product.settings, api } })).toContain(expected);
  });
});

describe('a change to the SDK', () => {
  // prettier-ignore
  const changes = [
    ['an entry point goes', 'package.json', '"./node"', '"./server"', 'SDK/node Stemhouse is gone'],
    ['a function goes', 'src/index.ts', 'newIdempotencyKey,', '', 'SDK newIdempotencyKey is gone'],
    ['a type goes', 'src/index.ts', 'type Waiter, ', '', 'type SDK Waiter is gone'],
    ['a class is exported as a type only', 'src/index.ts', 'NetworkError,', 'type NetworkError,', /^SDK NetworkError is gone/m],
    ['a method goes', 'src/stemhouse.ts', '  cancelJob(id', '  private cancelJob(id', 'cancelJob is gone'],
    ['a parameter is demanded', 'src/stemhouse.ts', 'getJob(id: string, options?', 'getJob(id: string, options', 'getJob parameters: 2 is now required'],
    ['a result changes', 'src/stemhouse.ts', 'Promise<Blob> {\n    return this.download', 'Promise<string> {\n    return this.download', 'downloadBlob result[]: Blob is gone'],
    ['an option goes', 'src/webhooks.ts', 'toleranceSeconds?:', 'tolerance?:', 'toleranceSeconds is gone'],
    ['an option takes less', 'src/webhooks.ts', 'body: string | ', 'body: ', 'body: string is gone'],
    ['an option is demanded', 'src/api.ts', 'token?:', 'token:', 'token is now required'],
    ['a property may be absent', 'src/errors.ts', 'readonly status:', 'readonly status?:', 'status may now be absent'],
  ];
  let breaks, libraryBreaks;

  // All in one compilation, which takes seconds.
  beforeAll(() => {
    const files = changes.reduce(
      (all, [, path, from, to]) => all.changed(`libs/client/${path}`, from, to),
      new ProjectFiles(),
    );
    const sdk = describeSdk(files.changed('apps/cli/src/library/index.ts', '  out?: string', '  folder?: string'));
    breaks = breaksWith({ sdk });
    // The first release had no library.
    libraryBreaks = findBreaks(product.sdk, sdk).join('\n');
  });

  it('fails when an option of the library goes', () => {
    expect(libraryBreaks).toMatch(/library SeparateOptions.*out is gone/);
  });

  it.each(changes)('fails when %s', (...change) => {
    expect(breaks).toMatch(change[4]);
  });
});
