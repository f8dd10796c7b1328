import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sine, sumOf, writeAudioFile } from '#testing/audio-fixtures';
import { repositoryRoot } from '#testing/test-data';
import { QUICK_START } from '#testing/test-environment';

const TINY = ['--fft-size', '512', '--bins', '32', '--frames', '32', '--layers', '2', '--channels', '4'];

let cwd;

function stemhouse(args, onLog) {
  const env = { ...process.env, ...QUICK_START, STEMHOUSE_MODEL_DIR: 'models', STEMHOUSE_CACHE_DIR: 'cache' };
  return new Promise((resolve) => {
    const done = (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr });
    const child = execFile(process.execPath, [join(repositoryRoot, 'bin/stemhouse.js'), ...args], { cwd, env }, done);
    child.stderr.on('data', (text) => onLog?.(text, child));
  });
}

beforeAll(async () => {
  cwd = await mkdtemp(join(tmpdir(), 'stemhouse-train-'));
  await mkdir(join(cwd, 'models'));
  await writeFile(join(cwd, 'models/disabled.txt'), 'htdemucs');
  for (const [song, low, high] of [
    ['one', 200, 15_000],
    ['two', 260, 17_000],
    ['three', 230, 16_000],
  ]) {
    const [hum, whistle] = [low, high].map((hertz) => ({ sampleRate: 44_100, channels: [sine(hertz, 22_050)] }));
    const files = { whistle, mixture: { sampleRate: 44_100, channels: sumOf([hum, whistle]) } };
    for (const [name, audio] of Object.entries(files))
      await writeAudioFile(join(cwd, 'set', song, `${name}.wav`), audio);
  }
});
afterAll(() => rm(cwd, { recursive: true, force: true }));

it('is interrupted, resumes, and makes a model that installs and separates', async () => {
  const train = [
    'train',
    'set',
    '--stems',
    'whistle',
    '--id',
    'mine',
    '--out',
    'run',
    '--hold-out',
    'three',
    '--threads',
    '1',
  ];
  // Only the signal can end this one.
  const stopped = await stemhouse(
    [...train, ...TINY, '--learning-rate', '0.03', '--steps', '100000000'],
    (text, child) => text.includes('step 1 ') && child.kill('SIGINT'),
  );
  expect(stopped).toMatchObject({
    code: 130,
    stderr: expect.stringMatching(/Held out: three[^]*SDR whistle[^]*--resume/),
  });
  const taken = Number(/Kept step \d+ of (\d+)/.exec(stopped.stdout)[1]);

  const resumed = await stemhouse([...train, '--resume', '--steps', String(taken + 100), '--json']);
  const result = JSON.parse(resumed.stdout);
  expect(result).toMatchObject({ steps: taken + 100, manifest: 'run/model.json' });
  expect(JSON.parse(await readFile(join(cwd, result.manifest), 'utf8'))).toMatchObject({ commercial_use: true });

  expect((await stemhouse(['models', 'add', result.manifest])).code).toBe(0);
  const { stems } = JSON.parse((await stemhouse(['evaluate', 'set/three', '--model', 'mine', '--json'])).stdout);
  // The whistle is at 16 kHz, so this also shows that stems keep the whole bandwidth.
  expect(stems.whistle.mean).toBeGreaterThan(12);
  expect(result.held_out.sdr.whistle).toBeGreaterThan(12);
});
