// Rewrites the committed files that are derived from the source. With --check it only fails if one is stale.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import openApiToTypeScript, { astToString } from 'openapi-typescript';
import { createLogger, loadConfig } from '#platform';
import { apiConfigSchema } from '../dist/apps/api/src/api-config.js';
import { createApi } from '../dist/apps/api/src/create-api.js';
import { createOpenApiDocument } from '../dist/apps/api/src/http/openapi.js';
import { workerConfigSchema } from '../dist/apps/worker/src/worker-config.js';
import { root } from './stamp.js';

const TABLE_MARK = '<!-- Written by `npm run generate` from here on. -->';

/** Describing the routes connects to nothing, so any well-formed address will do. */
async function openApiDocument() {
  const nowhere = 'http://127.0.0.1:1';
  const required = Object.entries(apiConfigSchema.shape).filter(([, schema]) => !schema.safeParse(undefined).success);
  const config = loadConfig(apiConfigSchema, {
    ...Object.fromEntries(required.map(([name]) => [name, name.endsWith('_URL') ? nowhere : 'unused'])),
    STEMHOUSE_ENV: 'development',
    DATABASE_URL: 'postgres://127.0.0.1:1',
    S3_ENDPOINT: nowhere,
    AWS_ACCESS_KEY_ID: 'unused',
    AWS_SECRET_ACCESS_KEY: 'unused',
  });
  return createOpenApiDocument(await createApi(config, createLogger('generate', 'error')));
}

function defaultOf(schema) {
  if (!schema.safeParse(undefined).success) return '**required**';
  const text = String(schema.def.defaultValue ?? '');
  return text && `\`${text}\``;
}

function configurationPage(current) {
  const [api, worker] = [apiConfigSchema.shape, workerConfigSchema.shape];
  const rows = Object.entries({ ...api, ...worker }).map(([name, schema]) => {
    if (!schema.description) throw new Error(`${name} has no description.`);
    const program = !(name in worker) ? 'API' : !(name in api) ? 'worker' : 'both';
    return `| \`${name}\` | ${program} | ${defaultOf(schema)} | ${schema.description} |`;
  });
  const table = ['| Variable | Program | Default | Meaning |', '|---|---|---|---|', ...rows].join('\n');
  return `${current.split(TABLE_MARK)[0]}${TABLE_MARK}\n\n${table}\n`;
}

process.chdir(root);
const read = (path) => readFileSync(path, { encoding: 'utf8', flag: 'a+' });
const document = await openApiDocument();
const files = {
  'docs/openapi.json': `${JSON.stringify(document, null, 2)}\n`,
  'libs/client/src/generated/schema.ts':
    '// Written by `npm run generate` from the OpenAPI document.\n' +
    astToString(await openApiToTypeScript(structuredClone(document), { defaultNonNullable: false })),
  'docs/configuration.md': configurationPage(read('docs/configuration.md')),
};

for (const [path, content] of Object.entries(files)) {
  mkdirSync(dirname(path), { recursive: true });
  if (read(path) === content) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale. Run \`npm run generate\`.`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, content);
  }
}
