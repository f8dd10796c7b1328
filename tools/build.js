// Compiles each server-side source file to the same place under dist/. Types are checked by `npm run typecheck`.
import { execFileSync } from 'node:child_process';
import { globSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { transformFile } from '@swc/core';
import { buildKernels } from './build-kernels.js';
import { root, unlessCurrent } from './stamp.js';

const SERVER_PROJECTS = '{apps/{api,cli,worker},libs/{audio,client,domain,local,platform}}';
const LIBRARY_ENTRY = 'apps/cli/src/library/index.ts';

function generatePrismaClient() {
  execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'generate'], {
    stdio: ['ignore', 'ignore', 'inherit'],
    // Generating never runs the schema engine, but Prisma downloads one unless it is given a path.
    env: { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
  });
}

const outputOf = (source) => `dist/${source.replace(/\.ts$/, '.js')}`;
const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function compile(source) {
  const output = outputOf(source);
  if (modifiedAt(output) > Math.max(modifiedAt(source), modifiedAt('.swcrc'))) return;
  const experimental = { emitIsolatedDts: source === LIBRARY_ENTRY };
  const { code, output: extras } = await transformFile(source, {
    jsc: { rewriteRelativeImportExtensions: true, experimental },
  });
  mkdirSync(dirname(output), { recursive: true });
  if (source === LIBRARY_ENTRY) {
    // It names Symbol.asyncDispose, which a caller's settings may not know.
    const types = `/// <reference lib="esnext.disposable" />\n${JSON.parse(extras).__swc_isolated_declarations__}`;
    writeFileSync(output.replace(/js$/, 'd.ts'), types);
  }
  // A running `serve` may be loading this very file.
  writeFileSync(`${output}.${process.pid}`, code);
  renameSync(`${output}.${process.pid}`, output);
}

process.chdir(root);
await unlessCurrent(
  'libs/platform/src/database/generated/.stamp',
  [...globSync('prisma/**/*.prisma').sort(), 'node_modules/prisma/package.json'],
  generatePrismaClient,
);
await buildKernels();

const sources = globSync(`${SERVER_PROJECTS}/src/**/*.ts`).filter((path) => !/\.(spec|d)\.ts$/.test(path));
await Promise.all(sources.map(compile));
const outputs = new Set(sources.map(outputOf));
for (const path of globSync(`dist/${SERVER_PROJECTS}/src/**/*.js`))
  if (!outputs.has(path)) rmSync(path, { force: true });
