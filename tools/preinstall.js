// Runs when Stemhouse is installed as a package, before its dependencies' install scripts, under the machine's Node.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { root } from './stamp.js';

/**
 * On Linux x64 onnxruntime-node downloads its GPU providers from NuGet, and fails the whole install if it cannot. A
 * package cannot set the variable that stops this, but the script also stops if the files exist, so it is given empty
 * ones. The CPU provider never opens them, and ONNXRUNTIME_NODE_INSTALL=cuda12 replaces them.
 */
function skipGpuDownload() {
  if (process.env.ONNXRUNTIME_NODE_INSTALL) return;
  const require = createRequire(import.meta.url);
  const folder = dirname(require.resolve('onnxruntime-node/package.json'));
  const { requirements, manifests } = require(join(folder, 'script/install-metadata.js'));
  const platform = `${process.platform}/${process.arch}`;
  for (const name of requirements[platform] ?? []) {
    for (const file of Object.keys(manifests[`${platform}:${name}`])) {
      writeFileSync(join(folder, 'bin/napi-v6', platform, file), '', { flag: 'a' });
    }
  }
}

/** A checkout turns scripts off, so `npm pack` builds nothing there. A tarball made before a build has only sources. */
function buildAside() {
  const folder = mkdtempSync(join(tmpdir(), 'stemhouse-build-'));
  const options = { cwd: folder, stdio: 'inherit' };
  try {
    cpSync(root, folder, { recursive: true, filter: (path) => path !== join(root, 'node_modules') });
    execFileSync('npm', ['install', '--package-lock-only', '--ignore-scripts', '--no-global', '--no-audit'], options);
    execFileSync(process.execPath, ['tools/setup.js'], options);
    cpSync(join(folder, 'dist'), join(root, 'dist'), { recursive: true });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (root.split(sep).includes('node_modules')) {
  skipGpuDownload();
  if (!existsSync(join(root, 'dist/apps/admin/index.html'))) buildAside();
}
