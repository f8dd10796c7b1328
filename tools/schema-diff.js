// Prints the SQL that leads from the Prisma schema at a git revision (HEAD by default, or `empty`) to the one on disk:
// the draft of the next migration. Prisma's native schema engine is a separate download, so this uses the WebAssembly one.
import { execFileSync } from 'node:child_process';
import { globSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import { SchemaEngine } from '@prisma/schema-engine-wasm';
import { startPostgres } from '#local';
import { root } from './stamp.js';

const git = (...args) => execFileSync('git', args, { encoding: 'utf8' });

function schemaAt(revision) {
  if (revision === 'empty') return { tag: 'empty' };
  const paths = git('ls-tree', '-r', '--name-only', revision, 'prisma').match(/^.*\.prisma$/gm) ?? [];
  return {
    tag: 'schemaDatamodel',
    files: paths.map((path) => ({ path, content: git('show', `${revision}:${path}`) })),
  };
}

process.chdir(root);
const files = globSync('prisma/**/*.prisma')
  .sort()
  .map((path) => ({ path, content: readFileSync(path, 'utf8') }));

// The engine asks a live server for its version even to compare two files.
const directory = mkdtempSync(join(tmpdir(), 'stemhouse-schema-'));
const postgres = await startPostgres({ directory });
try {
  const engine = await SchemaEngine.new(
    { datamodels: files.map(({ path, content }) => [path, content]) },
    () => undefined,
    bindMigrationAwareSqlAdapterFactory(new PrismaPg(postgres.url)),
  );
  const { stdout } = await engine.diff({
    from: schemaAt(process.argv[2] ?? 'HEAD'),
    to: { tag: 'schemaDatamodel', files },
    script: true,
    exitCode: null,
    filters: { externalTables: [], externalEnums: [] },
  });
  console.log(stdout.replace(/^-- \w+\n/gm, '').trim());
} finally {
  await postgres.stop();
  rmSync(directory, { recursive: true, force: true });
}
