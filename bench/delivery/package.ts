// Installs HEAD into empty folders with a plain `npm install`, and uses each as an ordinary user, under the Node that
// started npm. Name some of `tarball`, `git` and `unbuilt-tarball` to run only those.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { writeSong } from '#testing/audio-fixtures';
import { eventually } from '#testing/eventually';
import { repositoryRoot } from '#testing/test-data';
import {
  assertPages,
  assertStemsOf,
  ORDINARY_USER,
  passed,
  scratchFolder,
  separateThrough,
  userAt,
  writableFolder,
} from './support.ts';

using scratch = scratchFolder();
const inScratch = (...parts: string[]): string => join(scratch.path, ...parts);

// `npm run` has put the checkout's Node and npm settings, `ignore-scripts` among them, into our environment.
const machineNode = process.env.npm_node_execpath ?? process.execPath;
const path = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
const isOurs = (name: string): boolean =>
  /^npm_/i.test(name) && !/(registry|userconfig|globalconfig|cache)$/i.test(name);
const machineEnvironment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name))),
  PATH: path.join(delimiter),
};

async function run(command: string, args: string[], cwd: string, changes: NodeJS.ProcessEnv = {}): Promise<string> {
  const { stdout } = await promisify(execFile)(command, args, {
    cwd,
    env: { ...machineEnvironment, ...changes },
    maxBuffer: 2 ** 26,
  });
  return stdout.trim();
}

// Install scripts find every host but the registry closed, as on an offline machine.
const refusedHosts = new Set<string>();
await using proxy = createServer().on('connect', ({ url = '' }, socket) => {
  refusedHosts.add(url);
  socket.on('error', () => undefined).end('HTTP/1.1 403 Forbidden\r\n\r\n');
});
await once(proxy.listen(0, '127.0.0.1'), 'listening');
const proxyUrl = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
const offline = {
  HTTPS_PROXY: proxyUrl,
  GLOBAL_AGENT_HTTPS_PROXY: proxyUrl,
  NO_PROXY: new URL(await run('npm', ['config', 'get', 'registry'], scratch.path)).hostname,
  SCARF_ANALYTICS: 'false',
  CHECKPOINT_DISABLE: '1',
};

const clone = inScratch('clone');
await run('git', ['clone', '--quiet', repositoryRoot, clone], scratch.path);
const song = await writeSong(inScratch('song.wav'));
mkdirSync(inScratch('only-node'));
symlinkSync(machineNode, inScratch('only-node', 'node'));

async function pack(): Promise<string> {
  const tarball = join(clone, await run('npm', ['pack', '--loglevel=error'], clone));
  passed(`npm pack: ${(statSync(tarball).size / 1e6).toFixed(1)} MB`);
  return tarball;
}

const SOURCES: Record<string, () => Promise<string>> = {
  'unbuilt-tarball': pack,
  tarball: () => run('npm', ['run', 'build'], clone, offline).then(pack),
  git: () => Promise.resolve(`git+file://${clone}`),
};

async function use(name: string, command: string): Promise<void> {
  const home = writableFolder(inScratch(`${name}-home`));
  // With nothing else on the PATH, the packaged ffmpeg must do.
  const options = { ...ORDINARY_USER, cwd: home, env: { HOME: home, PATH: inScratch('only-node') } };
  const { stdout } = await promisify(execFile)(command, ['separate', song, '--out', 'stems', '--json'], options);
  const { stems } = JSON.parse(stdout) as { stems: Record<string, string> };
  await assertStemsOf(
    song,
    Object.values(stems).map((stem) => (stem.startsWith('/') ? stem : join(home, stem))),
  );
  passed(`${name}: stemhouse separate`);

  options.env.PATH += `${delimiter}/usr/bin${delimiter}/bin`;
  const serve = spawn(command, ['serve', '--port', '0'], { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(serve, 'exit');
  try {
    await Promise.race([
      once(createInterface({ input: serve.stdout }), 'line'),
      exited.then(() => assert.fail('serve ended.')),
    ]);
    const announcement = await eventually(() => readFileSync(join(home, '.stemhouse/local.json'), 'utf8'));
    const { url, api_key: key } = JSON.parse(announcement) as { url: string; api_key: string };
    await assertPages(url);
    await separateThrough(await userAt(url, key), song);
  } finally {
    serve.kill('SIGTERM');
    await exited;
  }
  passed(`${name}: stemhouse serve, its web apps and a job`);
}

const PROGRAM = `
import { Separator } from 'stemhouse';
const { stems } = await new Separator().separate(process.argv[2], { out: 'library' });
console.log(JSON.stringify(Object.values(stems)));`;
const TYPED_PROGRAM = `
import { type Separation, Separator } from 'stemhouse';
await using separator = new Separator({ provider: 'auto' });
export const result: Separation = await separator.separate('song.wav', { stems: 2 });
// @ts-expect-error: were the options not typed, this would pass.
await separator.separate('song.wav', { stems: 3 });`;

/** The program never closes its separator, and must end all the same. */
async function useLibrary(name: string, folder: string): Promise<void> {
  const home = inScratch(`${name}-home`);
  writeFileSync(join(folder, 'program.mjs'), PROGRAM);
  const options = { ...ORDINARY_USER, cwd: home, env: { HOME: home, PATH: inScratch('only-node') }, timeout: 300_000 };
  const { stdout } = await promisify(execFile)(machineNode, [join(folder, 'program.mjs'), song], options);
  await assertStemsOf(song, JSON.parse(stdout) as string[]);

  writeFileSync(join(folder, 'typed.mts'), TYPED_PROGRAM);
  const tsc = join(repositoryRoot, 'node_modules/typescript/bin/tsc');
  await run(
    machineNode,
    [tsc, '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'typed.mts'],
    folder,
  );
  passed(`${name}: import { Separator } from 'stemhouse', and its types`);
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES);
assert.ok(
  wanted.every((name) => name in SOURCES),
  `Choose from ${Object.keys(SOURCES).join(', ')}.`,
);
console.log(
  `Under Node ${await run(machineNode, ['--version'], scratch.path)}, as user ${ORDINARY_USER?.uid ?? process.getuid?.() ?? ''}`,
);
for (const [name, source] of Object.entries(SOURCES).filter(([key]) => wanted.includes(key))) {
  const folder = inScratch(name);
  mkdirSync(folder);
  // Without one, npm would install into any folder above that has a package.json or node_modules.
  writeFileSync(join(folder, 'package.json'), '{}');
  await run('npm', ['install', await source()], folder, offline);
  passed(`${name}: npm install, with downloads refused from ${[...refusedHosts].join(', ') || 'no host'}`);
  await use(name, join(folder, 'node_modules/.bin/stemhouse'));
  await useLibrary(name, folder);
}
