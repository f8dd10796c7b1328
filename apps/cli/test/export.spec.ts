import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { decodeFile, energy, runFfmpeg, sine, writeAudioFile, writeSong } from '#testing/audio-fixtures';
import { eventually } from '#testing/eventually';
import { flashingGraphics, tagsOf, zipOf } from '#testing/karaoke-fixtures';
import { repositoryRoot } from '#testing/test-data';
import { writeTinyModel } from '#testing/tiny-model';
import { Destination } from '../src/export/destination.ts';
import { exportOptionsFromFlags } from '../src/export/export-inputs.ts';
import { Questions } from '../src/export/questions.ts';

const GRAPHICS = flashingGraphics(0.4);
let root;
let cwd;
let env;
let mp3;
let otherMp3;

beforeAll(async () => {
  root = await mkdtemp(join(tmpdir(), 'stemhouse-export-'));
  const modelDirectory = await writeTinyModel(join(root, 'model'));
  env = { ...process.env, STEMHOUSE_MODEL_DIR: modelDirectory, STEMHOUSE_CACHE_DIR: join(root, 'cache') };
  mp3 = await readFile(await writeSong(join(root, 'a.mp3'), { seconds: 0.4 }));
  otherMp3 = await readFile(await writeSong(join(root, 'b.mp3'), { seconds: 0.3 }));
});
beforeEach(async () => void (cwd = await mkdtemp(join(root, 'case-'))));
afterAll(() => rm(root, { recursive: true, force: true }));

const start = (args) =>
  spawn(process.execPath, [join(repositoryRoot, 'bin/stemhouse.js'), 'export', ...args], { cwd, env });
const read = (name, encoding) => readFile(join(cwd, name), encoding);

async function run(args, input = '') {
  const child = start([...args, '--json']);
  child.stdin.end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return {
    stderr,
    code,
    lines: stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

async function place(files) {
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(cwd, name)), { recursive: true });
    await writeFile(join(cwd, name), content);
  }
}

async function filesIn(folder) {
  const entries = await readdir(join(cwd, folder), { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(join(cwd, folder), join(entry.parentPath, entry.name)))
    .sort();
}

it('turns a mixed pile into a library, past its bad files, and adds nothing the second time', async () => {
  await place({
    'pile/KX7-03 - Ana Sol - Rio.MP3': mp3,
    'pile/kx7-03 - ana sol - rio.Cdg': GRAPHICS,
    'pile/bad.mp3': 'not audio',
    'pile/cavs/1.MCG': 'x',
    'pile/lonely.cdg': GRAPHICS,
    'pile/readme.txt': 'hello',
    'pile/sung/audio.mp3': mp3,
    'pile/sung/words.txt': '#TITLE:Señor\n#ARTIST:Zoë\n#MP3:audio.mp3\n#BPM:300\n: 4 2 0 Se\nE',
    'pile/two.zip': await zipOf({ 'x.mp3': mp3, 'x.cdg': GRAPHICS, 'y.mp3': otherMp3, 'y.cdg': GRAPHICS }),
    'details.csv': Buffer.from('\ufefffile;artist;title\r\nx.mp3;AC/DC;Yes|No\r\n', 'utf16le'),
    'out/LIST.TXT': Buffer.from('0041|Café|Old\r\n', 'latin1'),
  });
  const args = [
    'pile',
    '--out',
    'out',
    '--input-mask',
    'D-# - A - T',
    '--csv',
    'details.csv',
    '--mask',
    'A\\I T',
    '--index',
    'list',
  ];
  const first = await run(args);
  expect([first.code, first.stderr]).toEqual([1, expect.stringContaining('4 exported, 0 skipped, 3 failed.')]);
  expect(first.lines.map(({ input, graphics, error }) => [input, graphics ?? error.code])).toEqual([
    ['pile/cavs/1.MCG', 'unsupported_media'],
    ['pile/lonely.cdg', 'not_found'],
    ['pile/bad.mp3', 'unsupported_media'],
    ['pile/KX7-03 - Ana Sol - Rio.MP3', 'source'],
    ['pile/sung/audio.mp3', 'lyrics'],
    ['pile/two.zip/x.mp3', 'source'],
    ['pile/two.zip/y.mp3', 'source'],
  ]);
  const names = ['AC_DC/0044 Yes_No', 'Ana Sol/0042 Rio', 'Unknown/0045 y', 'Zoë/0043 Señor'];
  const library = [...names.flatMap((name) => [`${name}.cdg`, `${name}.mp3`]), 'LIST.TXT'].sort();
  const list = '0041|Café|Old\r\n0042|Rio|Ana Sol\r\n0043|Señor|Zoë\r\n0044|Yes_No|AC/DC\r\n0045|y|\r\n';
  expect([await filesIn('out'), await read('out/LIST.TXT', 'latin1')]).toEqual([library, list]);
  expect(await read('out/Ana Sol/0042 Rio.cdg')).toEqual(GRAPHICS);
  expect(await tagsOf(join(cwd, 'out/Ana Sol/0042 Rio.mp3'))).toMatchObject({ disc: 'KX7', track: '3', title: 'Rio' });

  expect((await run(args)).stderr).toContain('0 exported, 4 skipped');
  expect([await filesIn('out'), await read('out/LIST.TXT', 'latin1')]).toEqual([library, list]);

  // Another recording of a listed song, and a copy of a listed file under another name, are tracks of their own.
  await place({
    'new/KX7-03 - Ana Sol - Rio.mp3': otherMp3,
    'new/SF1-01 - Ana Sol - Rio.mp3': mp3,
    'new/SF1-01 - Ana Sol - Rio.cdg': GRAPHICS,
  });
  const named = ['new/KX7-03 - Ana Sol - Rio.mp3', 'new/SF1-01 - Ana Sol - Rio.cdg'];
  const planned = await run([...named, ...args.slice(1), '--start', '7', '--digits', '3', '--dry-run']);
  expect([planned.code, planned.lines]).toMatchObject([
    0,
    [
      { status: 'planned', index: '046' },
      { input: 'new/SF1-01 - Ana Sol - Rio.mp3', files: ['out/Ana Sol/047 Rio.mp3', 'out/Ana Sol/047 Rio.cdg'] },
    ],
  ]);
  expect([await filesIn('out'), await read('out/LIST.TXT', 'latin1')]).toEqual([library, list]);
});

it('asks before replacing, and finds a file that differs only in case', async () => {
  await place({
    'in/a.mp3': mp3,
    'in/b.mp3': mp3,
    'in/c.mp3': mp3,
    'out/a.mp3': 'old',
    'out/B.MP3': 'old',
    'out/c.mp3': 'old',
  });
  const { lines } = await run(['in', '--out', 'out', '--format', 'mp3', '--existing', 'ask'], 'n\nwhat\nall\n');
  expect(lines.map(({ status }) => status)).toEqual(['skipped', 'written', 'written']);
  expect([await filesIn('out'), await read('out/a.mp3', 'utf8')]).toEqual([['a.mp3', 'b.mp3', 'c.mp3'], 'old']);
});

it('takes the safe choice when a pipe stays open and silent', async () => {
  using questions = new Questions(new AbortController().signal, {
    input: new PassThrough(),
    output: new PassThrough(),
    patienceMs: 1,
  });
  const ask = () => questions.choose('Delete?', ['no', 'yes']);
  expect([await ask(), await ask()]).toEqual(['no', 'no']);
});

it('never replaces a source or writes through a link out of the destination', async () => {
  await place({ 'in/a.mp3': mp3, 'in/a.cdg': GRAPHICS });
  await symlink('in', join(cwd, 'alias'));
  const inPlace = await run(['in', '--out', 'alias', '--key', '2', '--existing', 'replace']);
  expect([inPlace.code, inPlace.lines[0].error.message]).toEqual([1, expect.stringContaining('never replaced')]);
  expect([await read('in/a.mp3'), await filesIn('in')]).toEqual([mp3, ['a.cdg', 'a.mp3']]);

  await symlink('..', join(cwd, 'in/Away'));
  const destination = await Destination.open(join(cwd, 'in'), []);
  await expect(destination.locate('away/b.mp3')).rejects.toThrow('leads out of the destination');
});

it('does not take its own files for sources when it exports into the source folder again', async () => {
  await place({ 'in/a.mp3': mp3 });
  const args = ['in', '--out', 'in', '--start', '1', '--format', 'mp3', '--index', 'list'];
  await run(args);
  expect((await run(args)).lines).toMatchObject([{ input: 'in/a.mp3', status: 'skipped' }]);
  expect([await filesIn('in'), await read('in/list.txt', 'utf8')]).toEqual([
    ['00001.mp3', 'a.mp3', 'list.txt'],
    '00001|a|\r\n',
  ]);
});

it('clears only after confirmation, and never a folder that holds a source', async () => {
  await place({ 'a.mp3': mp3, 'out/deep/kept.mp3': mp3, 'out/juke.txt': '00009#x#y\n' });
  await symlink('out/deep/kept.mp3', join(cwd, 'into.mp3'));
  await symlink('../a.mp3', join(cwd, 'out/from.mp3'));
  const clear = ['--out', 'out', '--format', 'mp3', '--index', 'juke', '--existing', 'clear'];
  expect(await run(['into.mp3', ...clear, '--yes'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not be cleared'),
  });
  for (const source of ['out/from.mp3', '.']) {
    const destination = await Destination.open(join(cwd, 'out'), [join(cwd, source)]);
    await expect(destination.entriesToClear()).rejects.toThrow('not be cleared');
  }
  expect((await run(['a.mp3', ...clear])).code).toBe(1);
  expect(await filesIn('out')).toEqual(['deep/kept.mp3', 'from.mp3', 'juke.txt']);

  expect((await run(['a.mp3', ...clear], 'yes\n')).code).toBe(0);
  expect([await filesIn('out'), await read('out/juke.txt', 'utf8'), await read('a.mp3')]).toEqual([
    ['a.mp3', 'juke.txt'],
    '00001#a#\r\n',
    mp3,
  ]);
});

it('removes the vocals with the model and draws the lyrics that it is given', async () => {
  const [bass, voice] = [sine(80, 44_100), sine(1000, 44_100)];
  await writeAudioFile(join(cwd, 'song.wav'), {
    sampleRate: 44_100,
    channels: [bass.map((sample, at) => sample + voice[at])],
  });
  await place({ 'song.cdg': GRAPHICS, 'words.lrc': '[00:00.50]la' });
  const { lines } = await run([
    'song.wav',
    '--out',
    'out',
    '--format',
    'wavg',
    '--channels',
    'separate',
    '--lyrics',
    'words.lrc',
  ]);
  expect(lines).toMatchObject([{ graphics: 'lyrics', duration_seconds: 1 }]);
  const [left] = (await decodeFile(join(cwd, 'out/song.wav'))).channels;
  expect(energy([left.map((sample, at) => sample - bass[at])]) / energy([voice])).toBeLessThan(0.05);
});

it('leaves only whole tracks, and their index lines, when it is interrupted', async () => {
  await place({ 'in/a.mp3': mp3 });
  await runFfmpeg([
    '-f',
    'lavfi',
    '-i',
    'anullsrc=r=8000:cl=mono:n=32768',
    '-t',
    '3600',
    `file:${join(cwd, 'in/b.flac')}`,
  ]);
  const child = start(['in', '--out', 'out', '--index', 'list']);
  await eventually(() => expect(existsSync(join(cwd, 'out/list.txt'))).toBe(true));
  child.kill('SIGINT');
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([code, stderr]).toEqual([130, expect.stringContaining('Stopped. 1 exported')]);
  expect((await readdir(join(cwd, 'out'))).sort()).toEqual(['a.cdg', 'a.mp3', 'list.txt']);
});

it('names the flag that it refuses', () => {
  expect(() => exportOptionsFromFlags({ format: 'mcg', key: 13 })).toThrow(/--format: MCG is not supported.*--key:/);
});
