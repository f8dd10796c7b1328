// The whole product as a new user meets it: `stemhouse serve` with the real model, plain HTTP, and the command.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decodeFile, runFfmpeg, signalToErrorDb, sumOf, writeAudioFile, writeSong } from '#testing/audio-fixtures';
import { eventually } from '#testing/eventually';
import { tune } from '#testing/synthetic-music';
import { hasTestData, repositoryRoot, testDataPath } from '#testing/test-data';
import { GRAPH_CACHE } from '#testing/test-environment';

const BIN = join(repositoryRoot, 'bin/stemhouse.js');

let directory, serve, local;
const path = (...parts) => join(directory, ...parts);

beforeAll(async () => {
  directory = await mkdtemp(join(tmpdir(), 'stemhouse-test-'));
  serve = spawn(process.execPath, [BIN, 'serve', '--port', '0', '--data-dir', path('data')], {
    stdio: 'ignore',
    env: { ...process.env, FFMPEG_PATH: '', STEMHOUSE_CACHE_DIR: GRAPH_CACHE, XDG_DATA_HOME: directory },
  });
  local = await eventually(async () => JSON.parse(await readFile(path('data/local.json'), 'utf8')));
});
afterAll(async () => {
  if (serve.kill('SIGINT')) await once(serve, 'exit');
  await rm(directory, { recursive: true, force: true });
});

async function api(route, body) {
  const response = await fetch(local.url + route, {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Bearer ${local.api_key}`, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  expect(response.status).toBeLessThan(300);
  return response.json();
}

const balance = async () => (await api('/v1/me/credits')).balance;

async function separateOverHttp(file, config) {
  const bytes = await readFile(file);
  const { upload_id, parts } = await api('/v1/uploads/initialize', { filename: 'clip', size_bytes: bytes.length });
  const { headers } = await fetch(parts[0].url, { method: 'PUT', body: bytes });
  const done = { parts: [{ part_number: 1, etag: headers.get('etag') }] };
  const { asset_id } = await api(`/v1/uploads/${upload_id}/complete`, done);
  await eventually(async () => expect((await api(`/v1/assets/${asset_id}`)).status).toBe('ready'));
  const { job_id } = await api('/v1/jobs', { asset_id, config });
  const job = await eventually(async () => {
    const polled = await api(`/v1/jobs/${job_id}`);
    expect(polled.finished_at).not.toBeNull();
    return polled;
  });
  expect(job).toMatchObject({ status: 'completed', model: 'htdemucs', provider: 'cpu', credits: 1, error: null });
  const stems = {};
  for (const [name, url] of Object.entries(job.stems)) {
    await writeFile(path(name), (await fetch(url)).body);
    stems[name] = await decodeFile(path(name));
  }
  return { stems, gain: job.gain };
}

function separateWithCommand(args, apiKey = local.api_key) {
  const command = [BIN, 'separate', ...args, '--out', path('out'), '--json', '--server', local.url];
  return new Promise((resolve) => {
    execFile(process.execPath, command, { env: { ...process.env, STEMHOUSE_API_KEY: apiKey } }, (error, stdout) =>
      resolve({
        code: error?.code ?? 0,
        results: stdout
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
      }),
    );
  });
}

it('turns a clip into stems that sum to it, for one credit', async () => {
  const clip = await writeSong(path('clip.flac'), { frames: 100_001 });
  expect(await balance()).toBe(1000);
  const { stems, gain } = await separateOverHttp(clip, { stems: 2, format: 'flac' });
  expect(Object.keys(stems)).toEqual(['vocals', 'instrumental']);
  expect(stems.vocals.channels[0]).toHaveLength(100_001);
  expect(signalToErrorDb((await decodeFile(clip)).channels, sumOf(Object.values(stems), 1 / gain))).toBeGreaterThan(60);
  expect(await balance()).toBe(999);
});

(hasTestData ? it : it.skip)('puts each instrument of a real recording in the stem with its name', async () => {
  const excerpt = async (name) => {
    const file = path(`true-${name}.wav`);
    await runFfmpeg(['-i', testDataPath('multitrack/falcon-69', `${name}.flac`), '-t', '6', file]);
    return file;
  };
  const { stems } = await separateOverHttp(await excerpt('mixture'));
  expect(Object.keys(stems)).toEqual(['drums', 'bass', 'other', 'vocals']);
  const scores = [];
  for (const name of Object.keys(stems)) {
    const truth = (await decodeFile(await excerpt(name))).channels;
    const scoreOf = (stem) => signalToErrorDb(truth, stems[stem].channels);
    expect(Object.keys(stems).toSorted((a, b) => scoreOf(b) - scoreOf(a))[0]).toBe(name);
    scores.push(scoreOf(name));
  }
  expect(scores.reduce((sum, score) => sum + score) / scores.length).toBeGreaterThan(4);
});

it('serves both apps, and moves a visitor from localhost to the address that sign-in returns to', async () => {
  for (const page of ['/', '/admin']) {
    expect(await (await fetch(local.url + page)).text()).toContain('<title>Stemhouse');
    const headers = { host: `localhost:${new URL(local.url).port}` };
    const [response] = await once(get(`${local.url}${page}?a=1`, { headers }), 'response');
    expect(response.resume().headers.location).toBe(`${local.url}${page}?a=1`);
  }
});

it('serves `separate --server`, where a bad input costs nothing and stops nothing', async () => {
  await writeFile(path('notes.mp3'), 'Not audio at all.');
  const good = await writeSong(path('04 絆.wav'), { seconds: 1 });
  const before = await balance();
  const { code, results } = await separateWithCommand([path('notes.mp3'), good, '--stems', '2', '--format', 'mp3']);
  expect(code).toBe(1);
  expect(results).toMatchObject([
    { error: { code: 'unsupported_media' } },
    { input: good, duration_seconds: 1, credits: 1, stems: { vocals: path('out/04 絆/vocals.mp3') } },
  ]);
  expect((await readdir(path('out'), { recursive: true })).sort()).toEqual([
    '04 絆',
    '04 絆/instrumental.mp3',
    '04 絆/vocals.mp3',
  ]);
  expect(await balance()).toBe(before - 1);
  expect((await separateWithCommand([good], 'sk_test_wrong')).results).toMatchObject([
    { error: { code: 'unauthorized' } },
  ]);
});

it('stores the tempo and key of a job, and `separate --server` prints them', async () => {
  const channels = [tune({ bpm: 120, key: 'C# minor', seconds: 6 })];
  const song = await writeAudioFile(path('tune.wav'), { sampleRate: 11_025, channels });
  const [result] = (await separateWithCommand([song, '--stems', '2'])).results;
  expect(result).toMatchObject({ bpm: expect.closeTo(120, 0), key: 'C# minor' });
  expect(await api(`/v1/jobs/${result.job_id}`)).toMatchObject({ bpm: result.bpm, key: 'C# minor' });
});
