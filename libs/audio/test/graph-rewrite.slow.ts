// Five rewrites of the real model and five runs on one core. `npm run test:slow` runs this; `npm test` does not.
import { readdir, readFile, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import onnxProto from 'onnx-proto';
import { signalToErrorDb } from '#testing/audio-fixtures';
import { testSignal } from '../src/diagnosis/test-signal.ts';
import { cachedGraph } from '../src/graph/graph-cache.ts';
import { chooseTarget } from '../src/graph/graph-target.ts';
import { openModel } from '../src/inference/open-model.ts';
import { bundledHtdemucs, useScratchPaths } from './workbench.ts';

const model = bundledHtdemucs();
const { manifest } = model;
const [file] = manifest.files;
const segmentFrames = manifest.parameters.segment_frames;

describe('the rewritten graph', () => {
  const path = useScratchPaths();
  const cpu = chooseTarget('cpu', 'balanced');
  // A second thread would spin while it waits for a core that another test holds.
  const sessionOptions = { enableMemPattern: false, intraOpNumThreads: 1, logSeverityLevel: 3 };
  let cacheDirectory;
  let original;

  async function runSegment(graphPath) {
    const log = { milliseconds: 0, outputs: [] };
    const opened = await openModel({ manifest, files: [{ path: graphPath }] }, sessionOptions, log);
    const stems = await opened.backend(testSignal(segmentFrames, 44_100), { stems: [0, 1, 2, 3] });
    await opened.release();
    return stems;
  }
  const graphFor = (target, provider = 'cpu') => cachedGraph(model, file, target, { provider, cacheDirectory });

  beforeAll(async () => {
    cacheDirectory = path();
    original = await runSegment(join(model.directory, file.name));
  });

  it.each([
    ['in float32', { ...cpu, precision: 'float32' }, 70],
    ['for this CPU', cpu, 30],
    ['for a CPU without VNNI', { ...cpu, precision: 'int7' }, 27],
  ])('%s computes what the original does', async (_, target, decibels) => {
    expect(signalToErrorDb(original, await runSegment(await graphFor(target)))).toBeGreaterThan(decibels);
  });

  it('for CUDA does too when the CPU runs it, and holds no operator that CUDA lacks', async () => {
    const graphPath = await graphFor(chooseTarget('cuda', 'balanced'), 'cuda');
    expect(signalToErrorDb(original, await runSegment(graphPath))).toBeGreaterThan(50);
    const operators = new Set(
      onnxProto.onnx.ModelProto.decode(await readFile(graphPath)).graph.node.map(({ opType }) => opType),
    );
    const withCudaKernels =
      'Add Cast Concat Conv ConvTranspose Div FusedMatMul Gather Gelu Gemm Identity InstanceNormalization LayerNormalization MatMul ' +
      'Mul MultiHeadAttention Pad ReduceMean Relu Reshape Sigmoid Split Sqrt Sub Transpose';
    expect([...operators.difference(new Set(withCudaKernels.split(' ')))]).toEqual([]);
  });

  it('is written once, and again only if it is damaged', async () => {
    const graphPath = await graphFor(cpu);
    const first = await stat(graphPath);
    expect((await stat(await graphFor(cpu))).ino).toBe(first.ino);
    await truncate(graphPath, 1_000);
    expect((await stat(await graphFor(cpu))).size).toBe(first.size);
    expect((await readdir(join(cacheDirectory, 'graphs'))).filter((name) => name.endsWith('.part'))).toEqual([]);
  });
});
