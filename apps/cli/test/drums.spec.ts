import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeAudioFile } from '#testing/audio-fixtures';
import { drumLoop } from '#testing/synthetic-drums';
import { repositoryRoot } from '#testing/test-data';
import { writeTinyModel } from '#testing/tiny-model';

let cwd, loop;

beforeAll(async () => {
  cwd = mkdtempSync(join(tmpdir(), 'stemhouse-cli-'));
  loop = await drumLoop(1);
  await writeAudioFile(join(cwd, 'my loop.flac'), loop.audio);
  await writeAudioFile(join(cwd, 'silence.wav'), { sampleRate: 8000, channels: [new Float32Array(8000)] });
  await writeTinyModel(join(cwd, 'models'));
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

function drums(...args) {
  const command = [join(repositoryRoot, 'bin/stemhouse.js'), 'drums', '--json', ...args];
  const env = { ...process.env, STEMHOUSE_CACHE_DIR: join(cwd, 'cache'), STEMHOUSE_MODEL_DIR: join(cwd, 'models') };
  return new Promise((resolve) => {
    execFile(process.execPath, command, { cwd, env }, (error, stdout, stderr) => {
      resolve({ code: error?.code ?? 0, stderr, lines: stdout.split('\n').filter(Boolean).map(JSON.parse) });
    });
  });
}

const manifestOf = (line) => JSON.parse(readFileSync(join(cwd, line.manifest), 'utf8'));

it('makes a pack of each input as it is, and carries on after a bad one', async () => {
  const { code, lines } = await drums('missing.wav', 'my loop.flac', 'silence.wav', '--out', 'out', '--no-separate');
  expect(code).toBe(1);
  expect(lines).toMatchObject([
    { error: { code: 'not_found' } },
    { manifest: 'out/my loop/manifest.json', zip: 'out/my loop/pack.zip', empty: false, hit_count: loop.hits.length },
    { empty: true, message: 'No drums were found: the recording is silent.', hit_count: 0 },
  ]);
  const { hits } = manifestOf(lines[1]);
  const [cluster, confidence] = [expect.any(Number), expect.any(Number)];
  expect(hits).toMatchObject(
    loop.hits.map(({ time, label }) => ({ time: expect.closeTo(time, 2), label, cluster, confidence })),
  );
  expect(hits.filter(({ file }) => !existsSync(join(cwd, 'out/my loop', file)))).toEqual([]);
});

it('separates once, and carries edits over to other settings', async () => {
  const [first] = (await drums('my loop.flac', '--out', 'first')).lines;
  expect(first.timings.separate).toBeGreaterThan(0);
  expect(existsSync(join(cwd, first.rebuild_in_song))).toBe(true);

  const { settings, hits, clusters } = manifestOf(first);
  const edits = [
    { type: 'suppress', hits: [hits[0].id] },
    { type: 'relabel', cluster: clusters.find(({ label }) => label === 'snare').id, label: 'tom' },
  ];
  writeFileSync(join(cwd, 'edits.json'), `\ufeff${JSON.stringify({ settings, edits })}`);
  const [second] = (await drums('my loop.flac', '--out', 'second', '--clusters', '7', '--edits', 'edits.json')).lines;
  expect(second.timings.separate).toBe(0);
  expect(manifestOf(second).hits.map(({ label }) => label)).toEqual(
    hits.slice(1).map(({ label }) => label.replace('snare', 'tom')),
  );
});

it.each([
  [['--sensitivity', '2'], /--sensitivity: /],
  [['--edits', 'silence.wav'], /--edits: silence.wav is not JSON/],
])('refuses %j', async (flags, complaint) => {
  expect(await drums('silence.wav', '--out', 'out', ...flags)).toEqual({
    code: 2,
    lines: [],
    stderr: expect.stringMatching(complaint),
  });
});
