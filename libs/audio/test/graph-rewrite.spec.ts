import { cp, readdir, readFile, stat, truncate, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import onnxProto from 'onnx-proto';
import { signalToErrorDb } from '#testing/audio-fixtures';
import { GRAPH_CACHE } from '#testing/test-environment';
import { channelsOf } from '../src/backends/backend.ts';
import { testSignal } from '../src/diagnosis/test-signal.ts';
import { cachedGraph } from '../src/graph/graph-cache.ts';
import { chooseTarget } from '../src/graph/graph-target.ts';
import { openModel } from '../src/inference/open-model.ts';
import { sessionOptions } from '../src/inference/session-options.ts';
import { sha256OfFile } from '../src/models/verify-model.ts';
import { bundledHtdemucs, useScratchPaths } from './workbench.ts';

const model = bundledHtdemucs();
const { manifest } = model;
const [file] = manifest.files;
const segmentFrames = manifest.parameters.segment_frames;

describe('the rewritten graph', () => {
  const path = useScratchPaths();
  const cpu = chooseTarget('cpu', 'balanced');
  const exported = { ...manifest, parameters: { ...manifest.parameters, rewrite: undefined } };
  // A second thread would spin while it waits for a core that another test holds.
  const oneThread = { enableMemPattern: false, intraOpNumThreads: 1, logSeverityLevel: 3 };
  let original;

  async function runSegment(graphPath, { options = oneThread, stems = [0, 1, 2, 3], as = manifest } = {}) {
    const log = { milliseconds: 0, outputs: [] };
    const opened = await openModel({ manifest: as, files: [{ path: graphPath }] }, options, log);
    const channels = await opened.backend(testSignal(segmentFrames, 44_100), { stems });
    await opened.release();
    return channels;
  }
  const graphFor = (target, provider = 'cpu', cacheDirectory = GRAPH_CACHE) =>
    cachedGraph(model, file, target, { provider, cacheDirectory });

  beforeAll(async () => {
    original = await runSegment(join(model.directory, file.name), { as: exported });
  });

  it.each([
    ['for this CPU', cpu, 30],
    ['for a CPU without VNNI', { ...cpu, precision: 'int7' }, 27],
  ])('%s computes what the original does', async (_, target, decibels) => {
    expect(signalToErrorDb(original, await runSegment(await graphFor(target)))).toBeGreaterThan(decibels);
  });

  it('in float32 is the original, for just the stems that it is asked for', async () => {
    const graphPath = await graphFor({ ...cpu, precision: 'float32', shortcuts: 'none' });
    const wanted = [3, 0, 2];
    const expected = channelsOf(wanted).map((channel) => original[channel]);
    expect(signalToErrorDb(expected, await runSegment(graphPath, { stems: wanted }))).toBeGreaterThan(70);
  });

  describe('for CUDA', () => {
    let [stems, written, optimized] = [];
    const nodesOf = async (graphPath) => onnxProto.onnx.ModelProto.decode(await readFile(graphPath)).graph.node;

    beforeAll(async () => {
      const [graphPath, optimizedModelFilePath] = [
        await graphFor(chooseTarget('cuda', 'balanced'), 'cuda'),
        path('optimized.onnx'),
      ];
      const { graphOptimizationLevel } = sessionOptions(manifest, { provider: 'cuda', threads: 1 });
      stems = await runSegment(graphPath, {
        options: { ...oneThread, graphOptimizationLevel, optimizedModelFilePath },
      });
      [written, optimized] = [await nodesOf(graphPath), await nodesOf(optimizedModelFilePath)];
    });

    it('computes what the original does when the CPU runs it', () => {
      expect(signalToErrorDb(original, stems)).toBeGreaterThan(50);
    });

    it('holds no operator that CUDA lacks', () => {
      const withCudaKernels =
        'Add Cast Concat Conv Div FusedMatMul Gather Gelu Gemm Identity InstanceNormalization LayerNormalization MatMul ' +
        'Mul MultiHeadAttention Pad ReduceMean Relu Reshape Sigmoid Slice Split Sqrt Sub Transpose';
      const operators = new Set(written.map(({ opType }) => opType));
      expect([...operators.difference(new Set(withCudaKernels.split(' ')))]).toEqual([]);
    });

    it('pads every convolution evenly, even after onnxruntime has folded what it can', () => {
      for (const nodes of [written, optimized]) {
        const pads = nodes
          .filter(({ opType }) => opType.startsWith('Conv'))
          .map(({ attribute }) => attribute.find(({ name }) => name === 'pads').ints.map(Number));
        expect(pads).toEqual(Array(4).fill([1, 1, 1, 1]));
      }
    });
  });

  it('is written once, and again only if it is damaged', async () => {
    // It starts from a copy, which saves a rewrite and leaves the shared cache whole.
    const [shared, cacheDirectory] = [await graphFor(cpu), path()];
    const copy = join(cacheDirectory, 'graphs', basename(shared));
    for (const extension of ['.onnx', '.weights', '.sha256'])
      await cp(...[shared, copy].map((name) => name.replace(/\.onnx$/, extension)));
    const first = await stat(copy);
    // Another version's graph has other inputs. It may still be in use by that version.
    const foreign = join(dirname(copy), `htdemucs-cpu-${'0'.repeat(24)}.onnx`);
    await writeFile(foreign, 'of another version');
    expect((await stat(await graphFor(cpu, 'cpu', cacheDirectory))).ino).toBe(first.ino);
    const [sharedWeights, weights] = [shared, copy].map((name) => name.replace(/\.onnx$/, '.weights'));
    await truncate(weights, 1_000);
    expect((await stat(await graphFor(cpu, 'cpu', cacheDirectory))).size).toBe(first.size);
    expect(await sha256OfFile(weights)).toBe(await sha256OfFile(sharedWeights));
    expect((await readdir(dirname(copy))).filter((name) => name.endsWith('.part'))).toEqual([]);
    expect(await readFile(foreign, 'utf8')).toBe('of another version');
  });
});
