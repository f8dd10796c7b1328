import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sine, sumOf, writeAudioFile } from '#testing/audio-fixtures';
import { startLoopbackServer } from '#testing/loopback-server';
import { repositoryRoot } from '#testing/test-data';
import { QUICK_START } from '#testing/test-environment';
import { TINY_STEMS, writeTinyModel } from '#testing/tiny-model';

const FRAMES = 44_100;

let cwd, server;

function stemhouse(...args) {
  const places = { STEMHOUSE_MODEL_DIR: 'models', STEMHOUSE_CATALOGUE: 'catalogue.json', STEMHOUSE_CACHE_DIR: 'cache' };
  const options = { cwd, env: { ...process.env, ...QUICK_START, ...places } };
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
