// Bundles the two browser apps into dist/apps/web and dist/apps/admin, if anything they are made from has changed.
import { appendFileSync, globSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { root, unlessCurrent } from './stamp.js';

const APPS = { web: '/', admin: '/admin/' };
/** The first versions with `light-dark()`, on which the themes rest. */
const BROWSERS = ['chrome123', 'firefox120', 'safari17.5'];

const LICENCES = 'assets/licences.txt';

async function bundle(app, base) {
  const { build } = await import('vite');
  // Built aside and moved in, so that a running `serve` keeps its pages meanwhile, and after a build that fails.
  const target = `${root}dist/apps/${app}`;
  const outDir = `${target}.${process.pid}`;
  await build({
    configFile: false,
    root: `${root}apps/${app}`,
    base,
    logLevel: 'warn',
    resolve: { conditions: ['stemhouse-source', 'module', 'browser', 'production'] },
    worker: { format: 'es' },
    build: {
      outDir,
      emptyOutDir: true,
      target: BROWSERS,
      // The content security policy allows no data: fonts or scripts.
      assetsInlineLimit: 0,
      license: { fileName: LICENCES },
      rolldownOptions: {
        checks: { moduleLevelDirective: false },
        // The domain is pure, so a page that uses one of its files need not load the rest, or zod.
        treeshake: { moduleSideEffects: [{ test: /\/libs\/domain\//, sideEffects: false }] },
      },
    },
  });
  // Vite lists only the licences of scripts.
  for (const path of globSync('node_modules/@fontsource-variable/*/LICENSE')) {
    appendFileSync(`${outDir}/${LICENCES}`, `\n## ${path.split('/').at(-2)} (font)\n\n${readFileSync(path, 'utf8')}`);
  }
  for (const path of globSync(`${outDir}/assets/*.{js,mjs,css}`)) {
    const bytes = readFileSync(path);
    writeFileSync(`${path}.gz`, gzipSync(bytes));
    writeFileSync(`${path}.br`, brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }));
  }
  rmSync(target, { recursive: true, force: true });
  renameSync(outDir, target);
}

process.chdir(root);
// A caller's NODE_ENV=test would otherwise bundle React's development build.
process.env.NODE_ENV = 'production';
for (const [app, base] of Object.entries(APPS)) {
  const sources = globSync([`apps/${app}/index.html`, `{apps/${app},libs/{ui,client,domain}}/src/**/*.*`]);
  const inputs = sources.filter((path) => !/\.spec\.ts$|\/generated\//.test(path)).sort();
  await unlessCurrent(`dist/apps/${app}/.stamp`, [...inputs, 'package-lock.json', 'tools/build-web.js'], () =>
    bundle(app, base),
  );
}
