import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, mkdtemp, readdir, readFile, rm, symlink, truncate, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { decodeFile, writeSong } from '#testing/audio-fixtures';
import { eventually } from '#testing/eventually';
import { makeFile, picture, writeFilm } from '#testing/film-fixtures';
import { repositoryRoot } from '#testing/test-data';
import { writeTinyModel } from '#testing/tiny-model';
import { writeVideo } from '#testing/video-fixtures';

const BIN = join(repositoryRoot, 'bin/stemhouse.js');
/** What the bin does under Node 20. */
const LAUNCHER = `import { handOver } from ${JSON.stringify(join(repositoryRoot, 'tools/runtime.js'))};
  handOver([${JSON.stringify(BIN)}, ...process.argv.slice(1)]);`;
const THROUGH_LAUNCHER = ['--input-type=module', '-e', LAUNCHER];

let root;
let cwd;
let env;
let song;

beforeAll(async () => {
  root = await mkdtemp(join(tmpdir(), 'stemhouse-cli-'));
  const modelDirectory = await writeTinyModel(join(root, 'model'));
  env = {
    ...process.env,
    STEMHOUSE_MODEL_DIR: modelDirectory,
    STEMHOUSE_CACHE_DIR: join(root, 'cache'),
    CUDA_VISIBLE_DEVICES: '-1',
  };
  song = await writeSong(join(root, 'song.wav'), { seconds: 0.5 });
});
beforeEach(async () => void (cwd = await mkdtemp(join(root, 'case-'))));
afterAll(() => rm(root, { recursive: true, force: true }));

const start = (args, program = [BIN]) => spawn(process.execPath, [...program, ...args], { cwd, env, detached: true });
const list = async (folder) => (await readdir(join(cwd, folder))).sort();

async function run(args, program) {
  const child = start(args, program);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const lines = args.includes('--json')
    ? stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
    : [];
  return { stdout, stderr, code, lines };
}

async function placeSongs(...names) {
  for (const name of names) {
    await mkdir(dirname(join(cwd, name)), { recursive: true });
    await copyFile(song, join(cwd, name));
  }
}

it('writes four stems, lists them, shows progress on stderr and exits under the launcher', async () => {
  const { code, stdout, stderr } = await run(['separate', song, '--out', 'out'], THROUGH_LAUNCHER);
  expect(code).toBe(0);
  expect(await list('out/song')).toEqual(['bass.wav', 'drums.wav', 'other.wav', 'vocals.wav']);
  expect(stdout).toContain('out/song/vocals.wav');
  expect(stderr).toContain('100% song.wav');
});

it('passes every option on', async () => {
  const flags =
    '--single-stem vocals --format flac --sample-rate 48000 --bit-depth 24 --amplification 0.8 --normalization 0.9';
  const more = ['--name', 'vocals=Lead = 1', '--overlap', '.5', '--shifts', '2', '--quality', 'fast', '--threads', '1'];
  const { lines } = await run(['separate', song, '--out', 'out', '--json', ...flags.split(' '), ...more]);
  expect(lines).toMatchObject([
    { input: song, stems: { vocals: 'out/song/Lead = 1.flac' }, duration_seconds: 0.5, model: 'tiny' },
  ]);
  expect(lines[0].gain).toBeGreaterThan(1);
  expect((await decodeFile(join(cwd, lines[0].stems.vocals))).channels[0]).toHaveLength(24_000);
});

it('says what to try after a refused description, and when two sounds come in one stem', async () => {
  const describing = (words) => run(['separate', song, '--out', 'out', '--json', '--describe', words]);
  const [refused, joined] = await Promise.all([describing('sin coros'), describing('split vocals and drums')]);
  expect(refused.stderr).toContain('\n  try: --describe "Remove the vocals"\n');
  expect(JSON.parse(refused.stdout).error.suggestions).toMatchObject([{ description: 'Remove the vocals' }]);
  expect(joined.stderr).toContain('The vocals and drums come together in one stem');
});

it('keeps awkward names', async () => {
  const names = ['-x', '04 絆', 'a:b "c"%20', 'n'.repeat(250), 'Ø'];
  await placeSongs(...names.map((name) => `${name}.wav`));
  const { code } = await run([
    'separate',
    '--out',
    'out',
    '--stems',
    '2',
    '--format',
    'mp3',
    '--',
    ...names.map((name) => `${name}.wav`),
  ]);
  expect(code).toBe(0);
  expect(await list('out')).toEqual(names);
  for (const name of names) expect(await list(`out/${name}`)).toEqual(['instrumental.mp3', 'vocals.mp3']);
});

it('searches folders, skipping its own output, hidden files, other files and loops', async () => {
  await placeSongs('10.wav', '2.WAV', 'disc/1.wav', '._2.wav', 'cover.jpg', 'out/old/vocals.wav');
  await symlink(cwd, join(cwd, 'disc/loop'));
  const { code, lines } = await run(['separate', '.', '2.WAV', '--out', 'out', '--single-stem', 'bass', '--json']);
  expect([code, lines.map(({ input }) => input)]).toEqual([0, ['2.WAV', '10.wav', 'disc/1.wav']]);
});

it('finds recordings and names that start with dots, and counts what it passes over', async () => {
  await placeSongs('in/...And Then.wav', 'in/.38 Special.wav', 'in/.draft.wav', 'in/cover.jpg');
  await makeFile(join(cwd, 'in/late.ts'), '-i', song);
  await makeFile(join(cwd, 'in/camera.mxf'), ...picture(0.5), '-i', song, '-ar', '48000');
  await writeFile(join(cwd, 'in/index.ts'), 'export {};');
  const { stderr } = await run(['separate', 'in', '--out', 'out', '--single-stem', 'bass']);
  expect(await list('out')).toEqual(['...And Then', '.38 Special', 'camera', 'late']);
  expect(stderr).toContain(
    '4 separated, 0 failed. 3 passed over: 2 not audio or video (cover.jpg, index.ts), 1 hidden (.draft.wav).',
  );
});

it('gives the same files twice as once when it writes into the folder that it searches, with its cache or without', async () => {
  await placeSongs('dir/a.wav', 'dir/b.wav', 'dir/b/vocals.wav');
  const files = async () => {
    const { stderr } = await run(['separate', 'dir', '--out', 'dir', '--stems', '2']);
    return [(await readdir(join(cwd, 'dir'), { recursive: true })).sort(), /\d+ passed over/.exec(stderr)?.[0]];
  };
  const [once] = await files();
  expect(once).toEqual(expect.arrayContaining(['a/vocals.wav', 'b (2)/vocals.wav', 'vocals/vocals.wav']));
  expect(await files()).toEqual([once, '6 passed over']);
  await rm(join(root, 'cache/receipts'), { recursive: true });
  expect(await files()).toEqual([once, '6 passed over']);
});

it('resumes a batch, and takes nothing for done that is incomplete, or of another input or other options', async () => {
  await placeSongs('in/done.wav', 'in/cut.wav', 'in/gone.wav', 'in/edited.wav');
  const resume = async (input, ...flags) =>
    (await run(['separate', input, '--out', 'out', '--stems', '2', '--json', ...flags])).lines;
  const skipped = (lines) => lines.filter((line) => line.skipped).map(({ input }) => input);
  const first = await resume('in');
  await truncate(join(cwd, 'out/cut/vocals.wav'), 1_000);
  await rm(join(cwd, 'out/gone/instrumental.wav'));
  await writeSong(join(cwd, 'in/edited.wav'), { seconds: 0.5, peak: 0.3 });
  const second = await resume('in', '--skip-existing');
  expect(skipped(second)).toEqual(['in/done.wav']);
  expect(second[1]).toEqual({ ...first[1], timings: undefined, skipped: true });
  // The stretch replaces the stems, so the whole has to be made again.
  expect(skipped(await resume('in/done.wav', '--skip-existing', '--end', '0.2'))).toEqual([]);
  expect(skipped(await resume('in', '--skip-existing'))).toEqual(['in/cut.wav', 'in/edited.wav', 'in/gone.wav']);
});

it.each([['separate', '--out', 'out', '--stems', '2'], ['analyze'], ['drums', '--out', 'out', '--mode', 'quick']])(
  '%s takes a track and a stretch',
  async (command, ...flags) => {
    const film = await writeFilm(join(cwd, 'film.mkv'), song, 3);
    const { lines } = await run([
      command,
      film,
      '--json',
      '--audio-track',
      '1',
      '--start',
      '0:01.5',
      '--end',
      '2.5',
      ...flags,
    ]);
    expect(lines).toMatchObject([{ duration_seconds: 1 }]);
  },
);

it('never lets two inputs share a folder, in one run or across runs, but lets one replace its own stems', async () => {
  await placeSongs('a/take.wav', 'b/take.wav', 'c/take.aiff');
  const stemsOf = async (...inputs) =>
    (await run(['separate', ...inputs, '--out', 'out', '--single-stem', 'bass', '--json'])).lines.map(
      ({ stems }) => stems.bass,
    );
  expect(await stemsOf('a', 'b')).toEqual(['out/take/bass.wav', 'out/take (2)/bass.wav']);
  expect(await stemsOf('c', 'b')).toEqual(['out/take (3)/bass.wav', 'out/take (2)/bass.wav']);
});

it('never writes a stem over an input', async () => {
  await placeSongs('vocals/vocals.wav');
  const { lines } = await run(['separate', 'vocals/vocals.wav', '--out', '.', '--json']);
  expect(lines[0].stems.vocals).toBe('vocals (2)/vocals.wav');
  expect((await readFile(join(cwd, 'vocals/vocals.wav'))).equals(await readFile(song))).toBe(true);
});

it('goes on after bad inputs, names each cause, leaves no folder for them and exits with 1', async () => {
  await Promise.all([
    writeFile(join(cwd, 'empty.mp3'), ''),
    writeFile(join(cwd, 'text.mp3'), 'Lyrics'),
    mkdir(join(cwd, 'bare')),
  ]);
  const { code, lines, stderr } = await run([
    'separate',
    'empty.mp3',
    'text.mp3',
    'gone.mp3',
    'bare',
    song,
    '--out',
    'out',
    '--json',
  ]);
  expect(lines.map(({ error }) => error?.code)).toEqual([
    'empty_file',
    'unsupported_media',
    'not_found',
    'not_found',
    undefined,
  ]);
  expect(stderr).toContain('error: empty.mp3: The file is empty.');
  expect([code, await list('out')]).toEqual([1, ['song']]);
});

it.each([
  [['--stems', '3'], '--stems'],
  [['--bit-depth', 'deep'], 'Give a number'],
  [['--bitrate', '128k'], 'not to wav'],
  [['--start', '1:00', '--end', '59'], '--end must come after --start'],
  [['--audio-track', '0'], 'counted from 1'],
])('refuses %j with exit code 2 before any work', async (flags, reason) => {
  const { code, stderr } = await run(['separate', song, '--out', 'out', ...flags]);
  expect([code, stderr, existsSync(join(cwd, 'out'))]).toEqual([2, expect.stringContaining(reason), false]);
});

it('writes videos and a stem file, and refuses only the input that has no picture', async () => {
  await placeSongs('song.wav');
  await writeVideo(join(cwd, 'gig.mp4'));
  const { code, lines } = await run([
    'separate',
    'song.wav',
    'gig.mp4',
    '--out',
    'out',
    '--video',
    '--stem-file',
    '--json',
  ]);
  expect([code, lines[0].error.code, await list('out')]).toEqual([1, 'unsupported_option', ['gig']]);
  expect(lines[1]).toMatchObject({ videos: { vocals: 'out/gig/vocals.mp4' }, stem_file: 'out/gig/gig.stem.mp4' });
  expect([Object.keys(lines[1].stems), (await list('out/gig')).length]).toEqual([Object.keys(lines[1].videos), 9]);
});

describe('stopping halfway', () => {
  async function startLongJob() {
    const long = await writeSong(join(cwd, 'long.wav'), { seconds: 30 });
    const launcher = start(
      ['separate', song, long, '--out', 'out', '--shifts', '10', '--overlap', '0.75'],
      THROUGH_LAUNCHER,
    );
    await eventually(async () =>
      expect(await readdir(join(cwd, 'out/long'), { recursive: true })).toContainEqual(
        expect.stringMatching(/vocals$/),
      ),
    );
    return launcher;
  }

  it('on Ctrl-C keeps what was finished, leaves no partial files and exits with 130', async () => {
    const launcher = await startLongJob();
    process.kill(-launcher.pid, 'SIGINT');
    expect((await once(launcher, 'exit'))[0]).toBe(130);
    expect([await list('out'), (await list('out/song')).length]).toEqual([['song'], 4]);
  });

  it('does the same when the launcher is killed', async () => {
    (await startLongJob()).kill('SIGKILL');
    await eventually(async () => expect(await list('out')).toEqual(['song']));
  });
});

it('doctor measures the CPU, names the missing GPU, and fails only if that was asked for', async () => {
  const { code, lines } = await run(['doctor', '--json']);
  expect([code, lines[0].models.map(({ id }) => id)]).toEqual([0, ['drum_parts', 'rnnoise', 'tiny']]);
  expect(lines[0].providers).toEqual([
    { name: 'cpu', model: 'tiny', real_time_factor: expect.any(Number) },
    { name: 'cuda', problem: expect.stringContaining('NVIDIA') },
  ]);
  expect(await run(['doctor', '--provider', 'cuda'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^cpu +works/m),
  });
});
