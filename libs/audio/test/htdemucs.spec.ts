import { readdir, readFile, stat, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import onnxProto from 'onnx-proto';
import { evaluate, planSeparation, separationOptionsSchema } from '#audio';
import { decodeFile, energy, signalToErrorDb, writeAudioFile, writeSong } from '#testing/audio-fixtures';
import { hasTestData, testDataPath } from '#testing/test-data';
import { testSignal } from '../src/diagnosis/test-signal.ts';
import { cachedGraph } from '../src/graph/graph-cache.ts';
import { chooseTarget } from '../src/graph/graph-target.ts';
import { openModel } from '../src/inference/open-model.ts';
import { locateModels } from '../src/models/installed-models.ts';
import { sumErrorDb, useScratchPaths, useWorkbench } from './workbench.ts';

const model = (await locateModels(import.meta.dirname)).find(({ manifest }) => manifest.id === 'htdemucs');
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

  it('names the remedy when the cache cannot be written', async () => {
    const notAFolder = path();
    await writeFile(notAFolder, '');
    await expect(cachedGraph(model, file, cpu, { provider: 'cpu', cacheDirectory: notAFolder })).rejects.toMatchObject({
      code: 'model_unavailable',
      message: expect.stringContaining('STEMHOUSE_CACHE_DIR'),
    });
  });
});

describe('HTDemucs', () => {
  const { path, separate, separator } = useWorkbench({ realModel: true });

  it('gives a single sample back exactly', async () => {
    const input = await writeSong(path('song.wav'), { frames: 1 });
    const result = await separate(input);
    expect(result).toMatchObject({ model: 'htdemucs', frames: 1 });
    expect(await sumErrorDb(input, result)).toBe(Infinity);
  });

  (hasTestData ? describe : describe.skip)('on real music', () => {
    async function excerpt(song, stem) {
      const { channels } = await decodeFile(testDataPath('multitrack', song, `${stem}.flac`));
      return channels.map((samples) => samples.subarray(100_000, 400_000));
    }
    const save = (channels) => writeAudioFile(path('clip.wav'), { sampleRate: 44_100, channels });

    it('gives a nearly silent, full-length vocal stem for a song with no singer', async () => {
      const mixture = await excerpt('zeppelin', 'mixture');
      const { vocals } = (await separate(await save(mixture), { stems: 2 })).audio;
      expect(vocals.channels.map(({ length }) => length)).toEqual([300_000, 300_000]);
      expect(energy(vocals.channels) / energy(mixture)).toBeLessThan(1e-3);
    });

    it('finds a voice that is only in the centre of 5.1', async () => {
      const [[voice], band] = await Promise.all([excerpt('reggae', 'vocals'), excerpt('reggae', 'drums')]);
      const silence = new Float32Array(voice.length);
      const { audio } = await separate(await save([...band, voice, silence, silence, silence]), { stems: 2 });
      const expected = voice.map((sample) => sample * Math.SQRT1_2);
      expect(signalToErrorDb([expected, expected], audio.vocals.channels)).toBeGreaterThan(12);
    });

    describe('evaluated', () => {
      const stems = ['drums', 'bass', 'vocals'];
      let directory;
      beforeAll(async () => {
        directory = path('reggae');
        for (const name of ['mixture', ...stems]) {
          const channels = await excerpt('reggae', name);
          await writeAudioFile(join(directory, `${name}.wav`), { sampleRate: 44_100, channels });
        }
      });

      it.each(['balanced', 'best', 'fast'])('finds each instrument at %s quality', async (quality) => {
        const options = separationOptionsSchema.parse({ quality });
        const plan = planSeparation(options, [manifest]);
        const { tracks } = await evaluate({ directory, separator: separator(), options, plan });
        for (const stem of stems) expect(tracks[0].sdr[stem]).toBeGreaterThan(13);
      });
    });
  });
});
