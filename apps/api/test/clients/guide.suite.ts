import { execFile, spawn, spawnSync } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { cp, mkdir, readdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { eventually } from '#testing/eventually';
import { startLoopbackServer } from '#testing/loopback-server';
import { repositoryRoot } from '#testing/test-data';
import { QUICK_START } from '#testing/test-environment';

const page = readFileSync(join(repositoryRoot, 'docs/guide.md'), 'utf8');
const examples = new Map(
  [...page.matchAll(/^```\w+(?: file=(\S+))?\n(.*?)^```$/gms)].map(([, name, code]) => [name, code]),
);

const INTERPRETERS = { sh: 'bash', ts: process.execPath, py: 'python3' };
const interpreterOf = (name) => INTERPRETERS[name.split('.').at(-1)];
const SEPARATORS = ['separate.sh', 'separate.ts', 'separate.py'];
const RECEIVERS = ['receiver.ts', 'receiver.py'];

// Without the programs that the examples call, their tests are skipped, except in CI, where they fail.
const hasPrograms = ['curl', 'jq', 'python3'].every((name) => !spawnSync(name, ['--version']).error);
const withPrograms = hasPrograms || process.env.CI ? it : it.skip;

export function describeGuide(service) {
  let project, installed;

  const execute = (command, args, options) => promisify(execFile)(command, args, { cwd: project, ...options });
  const tsc = (...args) =>
    execute(process.execPath, [join(repositoryRoot, 'node_modules/typescript/bin/tsc'), ...args], {
      env: { ...process.env, ...QUICK_START },
    });

  async function write(path, content) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content);
  }

  // A project outside the workspace that holds the examples, and the SDK built as its package is.
  beforeAll(async () => {
    project = service.deployment.path('project');
    installed = join(project, 'node_modules/@stemhouse/client');
    await write(join(project, 'package.json'), '{"type": "module"}');
    for (const [name, code] of examples) await write(join(project, name), code);
    const source = join(repositoryRoot, 'libs/client');
    await tsc('-p', join(source, 'tsconfig.build.json'), '--noCheck', '--outDir', join(installed, 'dist'));
    await cp(join(source, 'package.json'), join(installed, 'package.json'));
    const { dependencies } = JSON.parse(await readFile(join(source, 'package.json'), 'utf8'));
    for (const name of [...Object.keys(dependencies), '@types']) {
      await symlink(join(repositoryRoot, 'node_modules', name), join(project, 'node_modules', name));
    }
  });

  /** A new user in a new folder, whose examples get their address and key as the page says. */
  async function newReader() {
    const user = await service.deployment.createUser();
    const cwd = join(project, user.id);
    await write(join(cwd, '.stemhouse/local.json'), JSON.stringify({ url: user.url, api_key: user.token }));
    await write(join(cwd, 'song.mp3'), service.song);
    async function run(name, variables) {
      const args = ['-c', '. ../environment.sh && exec "$@"', 'bash', interpreterOf(name), `../${name}`];
      const env = { PATH: process.env.PATH, HOME: process.env.HOME, ...QUICK_START, ...variables };
      return (await execute('bash', args, { cwd, env })).stdout.trim();
    }
    return { user, cwd, run };
  }

  async function expectStem({ user, cwd }, path, stem) {
    const [{ job_id }] = (await user.get('/v1/jobs')).body.items;
    expect((await readFile(join(cwd, path))).equals(await user.client.downloadBytes(job_id, stem))).toBe(true);
  }

  it('has no example that these tests leave out', () => {
    const others = ['environment.sh', 'album.ts', 'browser.ts', 'upload.sh', 'register.sh'];
    expect([...examples.keys()].sort()).toEqual([...SEPARATORS, ...RECEIVERS, ...others].sort());
    expect(page.match(/^```/gm)).toHaveLength(2 * examples.size);
  });

  it("type-checks against the package's declarations", async () => {
    await write(
      join(project, 'misuse.ts'),
      [
        "import type { Stemhouse } from '@stemhouse/client';",
        'declare const client: Stemhouse;',
        '// @ts-expect-error Only the entry for Node takes a path.',
        "void client.separate('song.mp3');",
        '// @ts-expect-error There are no three stems.',
        'void client.separate(new Blob(), { config: { stems: 3 } });',
      ].join('\n'),
    );
    const files = ['misuse.ts', ...examples.keys()].filter((name) => name.endsWith('.ts'));
    const flags = '--noEmit --strict --skipLibCheck --module nodenext --lib es2023 --types node'.split(' ');
    expect((await tsc(...flags, ...files).catch((failure) => failure)).stdout).toBe('');
  });

  withPrograms('separates a song in each language', async () => {
    await Promise.all(
      SEPARATORS.map(async (name) => {
        const reader = await newReader();
        await reader.run(name);
        for (const stem of ['vocals', 'instrumental']) await expectStem(reader, `stems/${stem}.wav`, stem);
      }),
    );
  });

  withPrograms('separates a folder with a bad file in it', async () => {
    const reader = await newReader();
    await write(join(reader.cwd, 'album/1.txt'), 'words');
    await write(join(reader.cwd, 'album/2.wav'), service.song);
    expect(await reader.run('album.ts')).toMatch(/^album\/1.txt (?!done).+\nalbum\/2.wav done$/);
    await expectStem(reader, 'backing/2.wav.flac', 'target');
  });

  withPrograms('runs the example for browsers, whose entry imports nothing from Node', async () => {
    const reader = await newReader();
    await write(
      join(project, 'page.ts'),
      [
        "import { readFileSync, writeFileSync } from 'node:fs';",
        "import { instrumentalOf } from './browser.ts';",
        'const { STEMHOUSE_URL, STEMHOUSE_API_KEY } = process.env;',
        "const url = await instrumentalOf(new File([readFileSync('song.mp3')], 'a.mp3'), STEMHOUSE_URL, STEMHOUSE_API_KEY);",
        "writeFileSync('heard.wav', await (await fetch(url)).bytes());",
      ].join('\n'),
    );
    await reader.run('page.ts');
    await expectStem(reader, 'heard.wav', 'instrumental');

    const modules = (await readdir(join(installed, 'dist'))).filter((name) => name.endsWith('.js'));
    const needsNode = (name) =>
      /from ["'](node:|\.\/node\.js)/.test(readFileSync(join(installed, 'dist', name), 'utf8'));
    expect(modules.filter(needsNode)).toEqual(['node.js']);
  });

  withPrograms('uploads in steps, and both receivers believe the webhook of that job and no forgery', async () => {
    const reader = await newReader();
    const receivers = [];
    try {
      for (const name of RECEIVERS) {
        const placeholder = await startLoopbackServer();
        const { url } = placeholder;
        const secret = await reader.run('register.sh', { RECEIVER_URL: url });
        await placeholder.stop();
        const env = { ...process.env, ...QUICK_START, PORT: new URL(url).port, STEMHOUSE_WEBHOOK_SECRET: secret };
        const child = spawn(interpreterOf(name), [name], { cwd: project, env, stdio: ['ignore', 'pipe', 'ignore'] });
        const receiver = { url, secret, child, closed: once(child, 'close'), printed: '' };
        child.stdout.on('data', (text) => (receiver.printed += text));
        receivers.push(receiver);
      }
      for (const { url, secret } of receivers) {
        const body = '{"job_id": "forged", "status": "completed"}';
        const sign = (key, time) => `t=${time},v1=${createHmac('sha256', key).update(`${time}.${body}`).digest('hex')}`;
        const now = Math.floor(Date.now() / 1000);
        for (const signature of ['', sign('whsec_guess', now), sign(secret, now - 900)]) {
          const headers = { 'x-stemhouse-signature': signature };
          expect((await eventually(() => fetch(url, { method: 'POST', body, headers }))).status).toBe(400);
        }
      }
      // From here on the receivers' secrets make the second of two signatures.
      for (const { id } of (await reader.user.get('/v1/webhooks')).body.items) {
        expect((await reader.user.post(`/v1/webhooks/${id}/secret/rotate`, {})).status).toBe(200);
      }

      await reader.run('upload.sh');
      await expectStem(reader, 'stems/drums.wav', 'drums');
      const [{ job_id }] = (await reader.user.get('/v1/jobs')).body.items;
      await eventually(() =>
        expect(receivers.map(({ printed }) => printed)).toEqual(Array(2).fill(`${job_id} completed\n`)),
      );
    } finally {
      for (const { child } of receivers) child.kill();
      await Promise.all(receivers.map(({ closed }) => closed));
    }
  });
}
