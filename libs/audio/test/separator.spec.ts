import { execFileSync, spawn } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { appendFile, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Separator } from '#audio';
import { separationOptionsSchema } from '#domain';
import { writeSong } from '#testing/audio-fixtures';
import { eventually } from '#testing/eventually';
import { repositoryRoot } from '#testing/test-data';
import { TINY_MODEL_ID, writeTinyModel } from '#testing/tiny-model';
import { useScratchPaths } from './workbench.ts';

const path = useScratchPaths();
const options = separationOptionsSchema.parse({});
/** Hundreds of segments, so that a test which acts on the first is sure to act in the middle. */
const slowOptions = separationOptionsSchema.parse({ shifts: 10, overlap: 0.75, format: 'flac' });
let modelDirectory;
let separator;
let inputPath;
let longInput;

beforeAll(async () => {
  modelDirectory = await writeTinyModel(path());
  separator = new Separator({ provider: 'cpu', modelDirectory });
  inputPath = await writeSong(path('song.wav'), { seconds: 4 });
  longInput = await writeSong(path('long.wav'), { seconds: 30 });
});
afterAll(() => separator.close());

/** An orphan may stay a zombie where nothing reaps it, as in many containers. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
  } catch {
    return false;
  }
}

it('reports rising progress, the model and provider, and leaves only its results', async () => {
  const [outputDirectory, progress] = [path(), []];
  const result = await separator.separate({
    inputPath,
    outputDirectory,
    options,
    onProgress: (share) => progress.push(share),
  });
  expect(progress).toEqual([1 / 3, 2 / 3, 1]);
  expect(result).toMatchObject({ model: TINY_MODEL_ID, provider: 'cpu', durationSeconds: 4 });
  expect(result.original).toBeUndefined();
  expect((await readdir(outputDirectory)).sort()).toEqual(['bass.wav', 'drums.wav', 'other.wav', 'vocals.wav']);
});

it('stops on an abort, leaves nothing and stays warm', async () => {
  await separator.warmUp();
  const [outputDirectory, controller, pid] = [path(), new AbortController(), separator.pid];
  const onProgress = () => controller.abort(new Error('Cancelled'));
  const request = {
    inputPath: longInput,
    outputDirectory,
    options: slowOptions,
    previews: true,
    signal: controller.signal,
    onProgress,
  };
  await expect(separator.separate(request)).rejects.toThrow('Cancelled');
  expect(await readdir(outputDirectory)).toEqual([]);
  expect((await separator.separate({ inputPath, outputDirectory, options })).stems).toHaveLength(4);
  expect(separator.pid).toBe(pid);
});

it('loses one job when its child is killed, and starts another child', async () => {
  const outputDirectory = path();
  const onProgress = (share) => share > 0.02 && separator.pid && process.kill(separator.pid, 'SIGKILL');
  await expect(
    separator.separate({ inputPath: longInput, outputDirectory, options: slowOptions, onProgress }),
  ).rejects.toMatchObject({
    code: 'inference_crashed',
  });
  expect(await readdir(outputDirectory)).toEqual([]);
  expect((await separator.separate({ inputPath, outputDirectory, options })).stems).toHaveLength(4);
});

it.each([
  ['closed', (doomed) => doomed.close()],
  ['killed', (doomed) => process.kill(doomed.pid, 'SIGKILL')],
])('leaves no ffmpeg behind when its child is %s', async (_, end) => {
  await using doomed = new Separator({ provider: 'cpu', modelDirectory });
  const { promise: underWay, resolve: onProgress } = Promise.withResolvers();
  const request = { inputPath: longInput, outputDirectory: path(), options: slowOptions, onProgress };
  const outcome = doomed.separate(request).catch((error) => error.code);
  await underWay;
  // Like one that encodes a video, a stopped ffmpeg does not notice that its pipes have closed.
  const ffmpeg = await eventually(() => {
    const table = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' });
    const pid = Number(new RegExp(`^\\s*(\\d+)\\s+${doomed.pid}\\s.*-nostdin`, 'm').exec(table)[1]);
    process.kill(pid, 'SIGSTOP');
    return pid;
  });
  await end(doomed);
  expect(await outcome).toBe('inference_crashed');
  await eventually(() => expect(isRunning(ffmpeg)).toBe(false));
});

it('has a child that ignores SIGINT and SIGTERM', async () => {
  const onProgress = () => ['SIGINT', 'SIGTERM'].forEach((signal) => process.kill(separator.pid, signal));
  expect((await separator.separate({ inputPath, outputDirectory: path(), options, onProgress })).stems).toHaveLength(4);
});

it('has a child that cleans up and exits when its parent is killed', async () => {
  const outputDirectory = path();
  const script = `
    import { Separator } from '#audio';
    const separator = new Separator(${JSON.stringify({ provider: 'cpu', modelDirectory })});
    const request = ${JSON.stringify({ inputPath: longInput, outputDirectory, options: slowOptions })};
    await separator.separate({ ...request, onProgress: () => console.log(String(separator.pid)) });`;
  const parent = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: repositoryRoot });
  const childPid = Number.parseInt(String(await once(parent.stdout, 'data')));
  expect(isRunning(childPid)).toBe(true);
  parent.kill('SIGKILL');
  await eventually(async () => expect([isRunning(childPid), await readdir(outputDirectory)]).toEqual([false, []]));
});

it('runs calls made together one after another, and one failure does not spoil the next', async () => {
  const results = await Promise.allSettled(
    [{ maxDurationSeconds: 3 }, { options: { ...options, stems: 6 } }, {}].map((more) =>
      separator.separate({ inputPath, outputDirectory: path(), options, ...more }),
    ),
  );
  expect(results.map((result) => result.reason?.code)).toEqual(['too_long', 'stem_unavailable', undefined]);
  expect(results[1].reason.message).toContain('isolate guitar or piano');
});

it('rests a separation for those that overtake it, even with other models, and changes none of their bytes', async () => {
  const folder = await writeTinyModel(path());
  const others = ['second', 'third'];
  for (const id of others) await writeTinyModel(folder, { outputGain: 0.5, manifest: { id } });
  await using shared = new Separator({ provider: 'cpu', modelDirectory: folder, threads: 2 });
  const bytesOf = async (request) => {
    const { stems } = await shared.separate({ outputDirectory: path(), ...request });
    return hash('sha256', readFileSync(stems[3].path));
  };
  const long = { inputPath: longInput, options: { ...slowOptions, shifts: 2, model: TINY_MODEL_ID } };
  const shorts = [TINY_MODEL_ID, ...others].map((model) => ({ inputPath, options: { ...options, model } }));

  // Each is ordered as the last ends. Together they displace the first model from the lanes.
  const [begun, rests, ends] = [Promise.withResolvers(), [], []];
  const overtaken = bytesOf({ ...long, onProgress: begun.resolve, onOvertaken: (seconds) => rests.push(seconds) });
  void overtaken.then(() => ends.push('long'));
  await begun.promise;
  const refused = bytesOf({ ...shorts[0], overtakes: true, maxDurationSeconds: 1 });
  await expect(refused).rejects.toMatchObject({ code: 'too_long' });
  for (const short of shorts) ends.push(await bytesOf({ ...short, overtakes: true }));

  expect(await overtaken).toBe(await bytesOf(long));
  expect(ends).toEqual([...(await Promise.all(shorts.map(bytesOf))), 'long']);
  expect(rests).toHaveLength(4);
});

it('fails both jobs if their process dies during overtaking, and then serves the next', async () => {
  await using shared = new Separator({ provider: 'cpu', modelDirectory });
  const start = (request) => {
    const { promise: begun, resolve: onProgress } = Promise.withResolvers();
    const slow = { inputPath: longInput, outputDirectory: path(), options: slowOptions, onProgress };
    return { begun, fault: shared.separate({ ...slow, ...request }).catch(({ code }) => code) };
  };
  const overtaken = start({});
  await overtaken.begun;
  const overtaking = start({ overtakes: true });
  await overtaking.begun;
  process.kill(shared.pid, 'SIGKILL');
  expect([await overtaken.fault, await overtaking.fault]).toEqual(['inference_crashed', 'inference_crashed']);
  const next = await shared.separate({ inputPath, outputDirectory: path(), options, overtakes: true });
  expect(next.stems).toHaveLength(4);
});

it('gives the same bytes on one thread as on several', async () => {
  await using single = new Separator({ provider: 'cpu', modelDirectory, threads: 1 });
  const results = await Promise.all(
    [single, separator].map((each) => each.separate({ inputPath, outputDirectory: path(), options })),
  );
  expect(readFileSync(results[0].stems[3].path).equals(readFileSync(results[1].stems[3].path))).toBe(true);
});

it.each([NaN, Infinity])('never delivers model output of %d', async (outputGain) => {
  await using broken = new Separator({ provider: 'cpu', modelDirectory: await writeTinyModel(path(), { outputGain }) });
  const outputDirectory = path();
  // At 48 kHz the failure has to travel through both resamplers.
  const request = {
    inputPath: await writeSong(path('song.wav'), { sampleRate: 48_000, seconds: 8 }),
    outputDirectory,
    options,
  };
  await expect(broken.separate(request)).rejects.toMatchObject({ code: 'invalid_model_output' });
  expect(await readdir(outputDirectory)).toEqual([]);
});

it.each([
  ['does not match its hash', (folder) => appendFile(join(folder, 'tiny/tiny.onnx'), 'x')],
  ['no valid model.json', (folder) => writeFile(join(folder, 'tiny/model.json'), '{}')],
])('refuses a model folder: %s', async (reason, damage) => {
  const folder = await writeTinyModel(path());
  await damage(folder);
  await using damaged = new Separator({ provider: 'cpu', modelDirectory: folder });
  await expect(damaged.warmUp()).rejects.toMatchObject({
    code: 'model_unavailable',
    message: expect.stringContaining(reason),
  });
});

it('does not fall back to the CPU when there is no GPU', async () => {
  process.env.CUDA_VISIBLE_DEVICES = '-1';
  await using cuda = new Separator({ provider: 'cuda', modelDirectory });
  await expect(cuda.warmUp()).rejects.toMatchObject({ code: 'provider_unavailable' });
  await expect(cuda.separate({ inputPath, outputDirectory: path(), options })).rejects.toMatchObject({
    code: 'provider_unavailable',
  });
});
