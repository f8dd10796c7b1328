import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { diagnose, installedModels, Separator } from '#audio';
import { writeModel, writeTinyModel } from '#testing/tiny-model';
import { locateModels } from '../../src/models/installed-models.ts';
import { tryModel } from '../../src/diagnosis/try-model.ts';
import { LanePool } from '../../src/inference/lane-pool.ts';
import { trialRequest } from '../../src/inference/trial-request.ts';
import { needsOneLane, nextWarmSet } from '../../src/inference/warm-set.ts';
import { useScratchPaths } from '../workbench.ts';
import { graphOf } from './model-bench.ts';

const path = useScratchPaths();

/** It loads, and then asks for a sample that the segment does not have. */
function installThrowing(folder, id) {
  const main = graphOf([[1, 2, 20_000]], [[1, 4, 2, 20_000]], (graph, mix) => {
    const farOff = graph.op(
      'Cast',
      [graph.op('Mul', [graph.op('ReduceMax', [mix], { keepdims: 0 }), graph.scalar(1e9)])],
      { to: 7 },
    );
    return graph.op('Expand', [
      graph.op('Unsqueeze', [graph.op('Gather', [mix, farOff], { axis: 2 }), [2]]),
      [1, 4, 2, 20_000],
    ]);
  });
  const parameters = { stft: 'inside', segment_frames: 20_000 };
  return writeModel(
    folder,
    { id, architecture: 'demucs', parameters, stems: ['drums', 'bass', 'other', 'vocals'] },
    { main },
  );
}

it.each([
  ['throws', 'inference_crashed', (folder) => installThrowing(folder, 'tiny')],
  ['gives NaN', 'invalid_model_output', (folder) => writeTinyModel(folder, { outputGain: NaN })],
])('does not pass warm-up with a graph that loads but %s', async (_, code, spoil) => {
  const modelDirectory = await writeTinyModel(path());
  await spoil(modelDirectory);
  await using separator = new Separator({ provider: 'cpu', modelDirectory });
  await expect(separator.warmUp()).rejects.toMatchObject({ code });
});

it('lets doctor find a broken model that no plain job would use', async () => {
  const modelDirectory = await writeTinyModel(path());
  await installThrowing(modelDirectory, 'unused');
  const { ok, models, providers } = await diagnose({ provider: 'cpu', modelDirectory, threads: 1 });
  const works = [{ provider: 'cpu', segment_seconds: expect.any(Number) }];
  const problem = expect.stringMatching(/^Model unused failed on a segment.*Gather/s);
  expect([ok, providers[0].model]).toEqual([false, 'tiny']);
  expect(models.map(({ id, runs, problem }) => [id, runs, problem])).toEqual([
    ['drum_parts', works, undefined],
    ['rnnoise', works, undefined],
    ['tiny', works, undefined],
    ['unused', [{ provider: 'cpu', problem }], problem],
  ]);
});

it("names the nodes that onnxruntime's profile places on the CPU", async () => {
  const modelDirectory = await writeTinyModel(path());
  const tiny = (await locateModels(modelDirectory)).find(({ manifest }) => manifest.id === 'tiny');
  const { cpuNodes } = await tryModel(tiny, { provider: 'cpu', threads: 2, modelDirectory, cacheDirectory: path() });
  expect(cpuNodes).toEqual([expect.stringMatching(/^Mul /), expect.stringMatching(/^Mul /)]);
});

describe('a model too large to load twice', () => {
  it('is a RoFormer on a GPU, and does not stay warm beside another', () => {
    const held = (id, architecture, provider = 'cuda') => ({
      manifest: { id },
      oneLane: needsOneLane({ architecture }, provider),
    });
    const [mel, bs, scnet] = [held('mel', 'roformer'), held('bs', 'roformer'), held('scnet', 'scnet')];
    expect([mel, scnet, held('mel', 'roformer', 'cpu')].map(({ oneLane }) => oneLane)).toEqual([true, false, false]);
    expect(nextWarmSet([mel, scnet], [bs])).toEqual([bs, scnet]);
    expect(nextWarmSet([mel], [scnet])).toEqual([scnet, mel]);
  });

  it('gets one session, through which all its segments go while the others use both lanes', async () => {
    const [folder, profileFolder] = [await writeTinyModel(path(), { segmentFrames: 9_000 }), path()];
    await mkdir(profileFolder);
    const manifest = (await installedModels(folder)).find(({ id }) => id === 'tiny');
    const model = (id, oneLane) => ({
      key: id,
      manifest: { ...manifest, id },
      files: [{ path: join(folder, 'tiny/tiny.onnx') }],
      oneLane,
    });
    const models = [model('large', true), model('small', false)];
    await using pool = new LanePool({ provider: 'cpu', threads: 2, profileFolder });
    await pool.hold(models);
    const requests = await Promise.all(models.map((each) => trialRequest(each.manifest, [0])));
    expect((await Promise.all(requests.map((request) => pool.runOnEach(request)))).map(({ length }) => length)).toEqual(
      [1, 2],
    );
    const { signal } = new AbortController();
    const results = await Promise.all(
      [0, 0, 1, 0, 1, 1, 0].map((index) => pool.run(structuredClone(requests[index]), signal)),
    );
    expect(results.map(({ stems }) => stems[0].length)).toEqual(Array(7).fill(9_000));
    await pool.hold([]);
    // Each session leaves a profile.
    expect(await readdir(profileFolder)).toHaveLength(3);
  });
});
