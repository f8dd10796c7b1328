import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sine, sumOf, writeAudioFile } from '#testing/audio-fixtures';
import { startLoopbackServer } from '#testing/loopback-server';
import { repositoryRoot } from '#testing/test-data';
import { QUICK_START } from '#testing/test-environment';
import { TINY_STEMS, writeTinyModel } from '#testing/tiny-model';

const FRAMES = 44_100;

let cwd, server;

const PLACES = { STEMHOUSE_MODEL_DIR: 'models', STEMHOUSE_CATALOGUE: 'catalogue.json', STEMHOUSE_CACHE_DIR: 'cache' };
const env = { ...process.env, ...QUICK_START, ...PLACES };

function stemhouse(...args) {
  const options = { cwd, env };
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [join(repositoryRoot, 'bin/stemhouse.js'), ...args],
      options,
      (error, stdout, stderr) => {
        const json =
          args.includes('--json') &&
          stdout
            .trim()
            .split('\n')
            .map((line) => JSON.parse(line));
        resolve({ code: error?.code ?? 0, stdout, stderr, json });
      },
    );
  });
}

/** `stems` gives each true stem's tone in Hz, or 0 for silence. */
async function writeTrack(name, stems) {
  const tracks = Object.values(stems).map((hertz) => ({ sampleRate: 44_100, channels: [sine(hertz, FRAMES)] }));
  const files = [...Object.keys(stems), 'mixture'];
  for (const [index, audio] of [...tracks, { sampleRate: 44_100, channels: sumOf(tracks) }].entries()) {
    await writeAudioFile(join(cwd, 'set', name, `${files[index]}.wav`), audio);
  }
}

beforeAll(async () => {
  cwd = await mkdtemp(join(tmpdir(), 'stemhouse-cli-'));
  await writeTinyModel(join(cwd, 'origin'), { manifest: { scores: [{ source: 'A test', sdr: { vocals: 20 } }] } });
  const [graph, manifest] = await Promise.all(
    ['tiny.onnx', 'model.json'].map((name) => readFile(join(cwd, 'origin/tiny', name))),
  );
  server = await startLoopbackServer(({ response }) => response.end(graph));
  const entry = JSON.parse(manifest);
  entry.files[0].url = server.url;
  await writeFile(join(cwd, 'catalogue.json'), JSON.stringify({ models: [entry] }));
  await writeAudioFile(join(cwd, 'song.wav'), { sampleRate: 44_100, channels: [sine(440, FRAMES)] });
  await mkdir(join(cwd, 'models'));
  await writeFile(join(cwd, 'models/disabled.txt'), 'htdemucs');
});
afterAll(() => Promise.all([server.stop(), rm(cwd, { recursive: true, force: true })]));

it('pulls what it can, adds a copy, and lists both by score', async () => {
  const pulled = await stemhouse('models', 'pull', 'nonesuch', 'tiny', '--json');
  expect(pulled).toMatchObject({ code: 1, json: [{ error: { code: 'not_found' } }, { id: 'tiny' }] });
  expect(pulled.stderr).toContain('100% tiny.onnx');
  expect((await stemhouse('models', 'add', 'origin/tiny/tiny.onnx', '--id', 'twin')).stdout).toMatch(/^twin \(MIT\)/);

  const { json } = await stemhouse('models', 'list', '--stem', 'instrumental', '--json');
  expect(json.map(({ id, status }) => `${id} ${status}`)).toEqual([
    'tiny installed',
    'twin installed',
    'htdemucs manual',
  ]);
});

it('lists the presets with the models that each would combine', async () => {
  const { json } = await stemhouse('models', 'presets', '--json');
  expect(json).toContainEqual(
    expect.objectContaining({ name: 'vocal_clean', models: ['tiny', 'twin'], unavailable: null }),
  );
  expect(json.find(({ name }) => name === 'karaoke').unavailable).toMatch(/needs a model/);
});

describe('a catalogue model that is not installed', () => {
  const flags = ['separate', 'song.wav', '--out', 'offered', '--model', 'tiny', '--model-dir', 'fresh'];
  beforeAll(() => mkdir(join(cwd, 'fresh')));

  it('is not fetched without a terminal, and the flags for diagnosis leave stdout alone', async () => {
    const { json, stderr } = await stemhouse(
      ...flags,
      '--json',
      '--debug',
      '--api-key',
      'secret',
      '--provider',
      'auto',
    );
    expect(json).toMatchObject([{ error: { code: 'model_not_installed' } }]);
    expect(stderr).toMatch(/^Provider: (cpu, since|cuda)/m);
    expect(stderr).toContain('`stemhouse models pull tiny` installs it');
    expect(stderr).toMatch(/^debug .* cause: .*Model tiny is not installed/m);
    expect(stderr).not.toContain('secret');
  });

  // Other systems' `script` takes other flags.
  (process.platform === 'linux' ? it : it.skip).each([
    ['', /Model tiny is not installed/, []],
    ['y', /tiny \(MIT\) is installed in[^]*offered.song.vocals.wav/, ['tiny']],
  ])('is offered on a terminal, and the answer "%s" is followed', async (answer, outcome, installed) => {
    const command = `"$NODE" "$ROOT/bin/stemhouse.js" ${flags.join(' ')}`;
    const options = { cwd, env: { ...env, NODE: process.execPath, ROOT: repositoryRoot } };
    const running = promisify(execFile)('script', ['--quiet', '--command', command, '/dev/null'], options);
    running.child.stdin.write(`${answer}\n`);
    const { stdout } = await running;
    expect(stdout).toMatch(/Model tiny \(.*MIT\) is not installed. Download it\?/);
    expect(stdout).toMatch(outcome);
    expect(await readdir(join(cwd, 'fresh'))).toEqual(installed);
  });
});

describe('the library', () => {
  beforeAll(async () => {
    await mkdir(join(cwd, 'node_modules'));
    await symlink(repositoryRoot, join(cwd, 'node_modules/stemhouse'));
  });

  /** Under the Node that started npm, which may be older than ours. What the program returns comes back as JSON. */
  async function runProgram(body) {
    const program = `import { Separator, SeparatorError } from 'stemhouse';
      const failure = (call) => call.catch((error) => (error instanceof SeparatorError ? error.code : error.name));
      console.log(JSON.stringify(await (async () => { ${body} })()));`;
    const node = process.env.npm_node_execpath ?? process.execPath;
    return JSON.parse(
      (await promisify(execFile)(node, ['--input-type=module', '--eval', program], { cwd, env })).stdout,
    );
  }

  it('pulls, separates and refuses, and lets a program end that never closes it', async () => {
    await writeAudioFile(join(cwd, 'other/song.wav'), { sampleRate: 48_000, channels: [sine(440, 500)] });
    const { before, pulled, results, progress, failures } = await runProgram(`
      const separator = new Separator({ modelDirectory: 'own models', threads: 1 });
      const before = (await separator.models()).find(({ id }) => id === 'tiny');
      const pulled = await separator.pull('tiny');
      const [options, progress, stop] = [{ out: 'lib', model: 'tiny', stems: 2, format: 'flac' }, [], new AbortController()];
      const results = await Promise.all([
        separator.separate('song.wav', { ...options, onProgress: (fraction) => progress.push(fraction) }),
        separator.separate('other/song.wav', options),
      ]);
      const calls = [
        separator.separate('absent.wav', options),
        separator.separate('song.wav', { singleStem: 'bass' }),
        separator.separate('song.wav', { ...options, out: 'stopped', signal: stop.signal }),
        separator.separate(),
      ];
      stop.abort();
      return { before, pulled, results, progress, failures: await Promise.all(calls.map(failure)) };`);
    expect([before.status, pulled.status, progress.at(-1)]).toEqual(['available', 'installed', 1]);
    expect(results).toMatchObject([
      { stems: { vocals: expect.stringMatching(/^\/.*lib\/song\/vocals.flac$/) }, duration_seconds: 1, model: 'tiny' },
      { stems: { vocals: expect.stringMatching(/lib\/song \(2\)\/vocals.flac$/) }, sample_rate: 48_000 },
    ]);
    expect(await readdir(join(cwd, 'lib/song'))).toEqual(['instrumental.flac', 'vocals.flac']);
    expect(failures).toEqual(['not_found', 'invalid_request', 'AbortError', 'TypeError']);
  });

  it('ends its calls when it is closed, and hides no file of the package', async () => {
    const { failures, paths } = await runProgram(`
      const separator = new Separator();
      await separator.models();
      const unfinished = failure(separator.separate('song.wav', { out: 'closed' }));
      await separator.close();
      const paths = ['package.json', 'dist/libs/audio/src/index.js'].map((path) => import.meta.resolve('stemhouse/' + path));
      return { failures: [await unfinished, await failure(separator.models())], paths };`);
    expect(failures).toEqual(['closed', 'closed']);
    expect(paths).toEqual([expect.stringMatching(/package.json$/), expect.stringMatching(/audio.src.index.js$/)]);
  });
});

describe('evaluate', () => {
  beforeAll(async () => {
    await writeTrack('test/in band', { vocals: 1_000, bass: 100, drums: 0 });
    await writeTrack('test/too high', { Vocals: 8_000, bass: 100 });
  });

  it('gives the scores that the band splitter must get, and fails under a floor', async () => {
    const floors = ['--min-sdr', 'bass=10', '--min-sdr', 'vocals=15'];
    const gates = [...floors, '--min-median-sdr', '10', '--min-median-sdr', 'vocals=15', '--max-real-time-factor', '0'];
    const flags = ['--ensemble', 'tiny,twin', '--json', '--csv', 'out/scores.csv', ...gates];
    const { code, json, stderr } = await stemhouse('evaluate', 'set', ...flags);
    const [{ tracks, stems, ...result }] = json;
    // It gives the drums a share of everything, and misses a voice above its band altogether.
    const inBand = expect.closeTo(-20 * Math.log10(TINY_STEMS.drumsShare), 0);
    expect(tracks).toMatchObject([
      { name: 'test/in band', sdr: { vocals: inBand, bass: inBand, drums: null } },
      { name: 'test/too high', sdr: { vocals: expect.closeTo(0, 0), bass: inBand } },
    ]);
    expect(stems.vocals.mean).toBeCloseTo((tracks[0].sdr.vocals + tracks[1].sdr.vocals) / 2);
    expect(result).toMatchObject({ models: ['tiny', 'twin'], worst_tracks: ['test/too high', 'test/in band'] });
    expect(result.real_time_factor).toBeGreaterThan(0);
    expect([code, result.passed]).toEqual([1, false]);
    expect(stderr.match(/\w+ SDR of \w+|real-time factor/g)).toEqual([
      'mean SDR of vocals',
      'median SDR of vocals',
      'real-time factor',
    ]);
    // Each track is one frame long.
    expect(result.museval.stems).toEqual({ vocals: stems.vocals.median, bass: stems.bass.median });

    const csv = await readFile(join(cwd, 'out/scores.csv'), 'utf8');
    const [header, ...rows] = csv
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
    const column = (name) => rows.map((row) => row[header.indexOf(`"${name}"`)]);
    expect(column('track')).toEqual(['"test/in band"', '"test/too high"']);
    expect(column('museval_sdr_bass').map(Number)).toEqual(tracks.map(({ sdr }) => expect.closeTo(sdr.bass, 3)));
    expect(column('sdr_drums')).toEqual(['', '']);
  });

  it('works out a true stem that has no file, and passes over a floor', async () => {
    const { code, stdout } = await stemhouse(
      'evaluate',
      'set/test/in band',
      '--describe',
      'karaoke',
      '--min-sdr',
      '15',
    );
    expect([code, stdout]).toEqual([0, expect.stringMatching(/target +residual +all\nin band +1[78]\.\d\d +1[78]/)]);
  });

  it('names a bad track and scores the rest', async () => {
    await writeAudioFile(join(cwd, 'set/test/in band/bass.wav'), { sampleRate: 44_100, channels: [sine(100, 500)] });
    const { code, json } = await stemhouse('evaluate', 'set', '--single-stem', 'bass', '--json');
    expect([code, json[0].tracks.length]).toEqual([1, 1]);
    expect(json[0].failures).toMatchObject([{ error: { message: expect.stringMatching(/^bass.wav differs/) } }]);
  });
});
