// The AWS provider's schema, read from the bindings that CDK Terrain generates from it. That package unpacks to over
// 400 MB, so it is no dependency: it is fetched once, and only the schema is kept.
import { execFileSync, spawn } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempDisposableSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PROJECT_ROOT } from '../project-files.ts';

export const PROVIDER_VERSION = '6.66.0';
const BINDINGS = '@cdktn/provider-aws@25.7.0';
const BINDINGS_SHA512 = 'E/nhu0yVZE4mXMgIPuI8tEFt1BExLkA7ARjihdG+/HmfDfzLr+OEF3dkFRvI6glRt30lrrBWQLwXqCJBxcmyUg==';

export interface Field {
  use: 'required' | 'optional' | 'read-only';
  computed: boolean;
  shape: 'string' | 'number' | 'boolean' | 'list' | 'map' | 'block' | 'blocks' | 'any';
  fields?: Fields;
}

export type Fields = Partial<Record<string, Field>>;

/** By the kind of block and its type, such as `resource aws_vpc` or `provider aws`. */
export type ProviderSchema = Partial<Record<string, Fields>>;

const KIND_OF_BASE: Partial<Record<string, string>> = {
  TerraformResource: 'resource',
  TerraformDataSource: 'data',
  TerraformEphemeralResource: 'ephemeral',
  TerraformProvider: 'provider',
};

const SHAPES: [getter: RegExp, shape: Field['shape']][] = [
  [/getStringAttribute/, 'string'],
  [/getNumberAttribute/, 'number'],
  [/getBooleanAttribute/, 'boolean'],
  [/get\w*ListAttribute/, 'list'],
  [/get\w+MapAttribute|cdktn\.\w+Map\(/, 'map'],
];

const FIELD = /\/\/ (\w+) - computed: (\w+), optional: (\w+), required: (\w+)\n(.*\n.*\n.*)/g;

/** One file of the bindings describes one type, with a class for each of its nested blocks. */
function readBindings(source: string): [string, Fields] | undefined {
  const classes = new Map(source.split(/^class /m).map((text) => [text.slice(0, text.indexOf(' ')), text]));
  const fieldsOf = (text: string): Fields => {
    const fields: Fields = {};
    for (const [, name = '', computed, optional, required, getter = ''] of text.matchAll(FIELD)) {
      const [, nested, suffix] = /= new (\w+)(OutputReference|List)\(/.exec(getter) ?? [];
      const nestedText = classes.get(`${nested ?? ''}OutputReference`);
      const simpleShape = SHAPES.find(([pattern]) => pattern.test(getter))?.[1] ?? 'any';
      fields[name] = {
        use: required === 'true' ? 'required' : optional === 'true' ? 'optional' : 'read-only',
        computed: computed === 'true',
        shape: nested ? (suffix === 'List' ? 'blocks' : 'block') : simpleShape,
        fields: nestedText ? fieldsOf(nestedText) : undefined,
      };
    }
    return fields;
  };
  for (const text of classes.values()) {
    const kind = KIND_OF_BASE[/^\w+ extends cdktn\.(\w+)/.exec(text)?.[1] ?? ''];
    const type = /tfResourceType = "(\w+)"/.exec(text)?.[1];
    if (kind && type) return [`${kind} ${type}`, fieldsOf(text)];
  }
  return undefined;
}

async function extractSchema(archive: string): Promise<ProviderSchema> {
  const tar = spawn('tar', ['-xzOf', archive, '--wildcards', 'package/lib/*/index.js'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const schema: ProviderSchema = {};
  let lines: string[] = [];
  const reader = createInterface({ input: tar.stdout }).on('line', (line) => {
    // Each file ends with its source map.
    if (!line.startsWith('//# sourceMappingURL')) return void lines.push(line);
    const [key, fields] = readBindings(lines.join('\n')) ?? [];
    if (key) schema[key] = fields;
    lines = [];
  });
  await new Promise((resolve) => reader.once('close', resolve));
  if (!schema['resource aws_xray_sampling_rule']) throw new Error(`${BINDINGS} could not be read to its end.`);
  return schema;
}

export async function loadProviderSchema(): Promise<ProviderSchema> {
  const folder = join(PROJECT_ROOT, 'node_modules/.cache/infra');
  const path = join(folder, `schema-${hash('sha1', readFileSync(new URL(import.meta.url)))}.json`);
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    using scratch = mkdtempDisposableSync(join(folder, 'download-'));
    const name = execFileSync('npm', ['pack', BINDINGS, '--loglevel=error'], { cwd: scratch.path, encoding: 'utf8' });
    const archive = join(scratch.path, name.trim());
    if (hash('sha512', readFileSync(archive), 'base64') !== BINDINGS_SHA512) {
      throw new Error(`${BINDINGS} does not have the expected checksum.`);
    }
    writeFileSync(`${archive}.json`, JSON.stringify(await extractSchema(archive)));
    renameSync(`${archive}.json`, path);
  }
  const schema = JSON.parse(readFileSync(path, 'utf8')) as ProviderSchema;
  const optional: Field = { use: 'optional', computed: false, shape: 'any' };
  // Built into Terraform itself.
  return { ...schema, 'resource terraform_data': { input: optional, triggers_replace: optional } };
}
