import { readFile, writeFile } from 'node:fs/promises';
import onnxProto from 'onnx-proto';
import { Separator } from '#audio';
import { separationOptionsSchema } from '#domain';
import { signalToErrorDb, sumOf } from '#testing/audio-fixtures';
import { writeModel, writeTinyModel } from '#testing/tiny-model';
import { GraphBuilder } from '../../src/graph/graph-builder.ts';
import { wavHeader } from '../../src/output/wav-encoder.ts';
import { useScratchPaths } from '../workbench.ts';

// Every file here is a float WAV. Other specs hold that format against ffmpeg, which is too slow to start for each stem.
async function writeFloatWav(path, channels, sampleRate) {
  const [count, frames] = [channels.length, channels[0].length];
  const samples = new Float32Array(count * frames).map((_, at) => channels[at % count][Math.floor(at / count)]);
  const header = wavHeader({ sampleRate, channels: count, sampleFormat: 'f32' }, frames, 0);
  await writeFile(path, [header, samples]);
  return path;
}

async function readFloatWav(path) {
  const file = await readFile(path);
  const [count, start] = [file.readUInt16LE(22), file.indexOf('data') + 8];
  const samples = new Float32Array(new Uint8Array(file.subarray(start, start + file.readUInt32LE(start - 4))).buffer);
  const channelAt = (channel) => new Float32Array(samples.length / count).map((_, at) => samples[at * count + channel]);
  return { channels: Array.from({ length: count }, (_, channel) => channelAt(channel)) };
}

/** One warm separator for a suite, with a models folder that tests install their own models in. */
export function useModelBench() {
  const path = useScratchPaths();
  const bench = { path, install, save, separate };
  beforeAll(async () => {
    bench.modelDirectory = await writeTinyModel(path());
    bench.separator = new Separator({ provider: 'cpu', modelDirectory: bench.modelDirectory });
  });
  afterAll(() => bench.separator.close());

  function install(fields, files) {
    return writeModel(bench.modelDirectory, fields, files);
  }

  async function save(channels, sampleRate = 44_100) {
    return { channels, path: await writeFloatWav(path('in.wav'), channels, sampleRate) };
  }

  /** The result with each stem's channels in `audio`. Several stems must sum to the input, sample for sample. */
  async function separate(input, options, request = {}) {
    const result = await bench.separator.separate({
      inputPath: input.path,
      outputDirectory: path(),
      options: separationOptionsSchema.parse(options),
      ...request,
    });
    const decoded = await Promise.all(result.stems.map((stem) => readFloatWav(stem.path)));
    if (decoded.length > 1 && !options.invert_spectrum)
      expect(signalToErrorDb(input.channels, sumOf(decoded))).toBeGreaterThan(120);
    const audio = Object.fromEntries(result.stems.map(({ name }, index) => [name, decoded[index].channels]));
    return { ...result, audio };
  }
  return bench;
}

/**
 * An ONNX graph. Its inputs and outputs are lists of shapes, or shapes by tensor name. A size that is a string is left
 * open. `body` takes the builder and the inputs, and returns the outputs.
 */
export function graphOf(inputShapes, outputShapes, body) {
  const named = (shapes, kind) =>
    Object.entries(shapes).map(([key, shape]) => ({ value: Array.isArray(shapes) ? kind + key : key, shape }));
  const [inputs, outputs] = [named(inputShapes, 'input'), named(outputShapes, 'output')];
  const graph = new GraphBuilder();
  const results = [body(graph, ...inputs.map(({ value }) => value))].flat();
  const model = onnxProto.onnx.ModelProto.decode(graph.encode([], []));
  const declare = ({ value: name, shape }) => {
    const dim = shape.map((size) => (typeof size === 'string' ? { dimParam: size } : { dimValue: size }));
    return { name, type: { tensorType: { elemType: onnxProto.onnx.TensorProto.DataType.FLOAT, shape: { dim } } } };
  };
  model.graph.node.push(
    ...outputs.map(({ value }, index) => ({ opType: 'Identity', input: [results[index]], output: [value] })),
  );
  Object.assign(model.graph, { input: inputs.map(declare), output: outputs.map(declare) });
  return onnxProto.onnx.ModelProto.encode(model).finish();
}

export const weights = (values, dims) => ({ data: Float32Array.from(values), dims });

/** A Demucs graph with the STFT inside, whose stems are the input times `gains`: a left and a right one for each. */
export function gainGraph(segmentFrames, gains) {
  return graphOf([[1, 2, segmentFrames]], [[1, gains.length, 2, segmentFrames]], (graph, mix) =>
    graph.op('Mul', [mix, weights(gains.flat(), [1, gains.length, 2, 1])]),
  );
}

/** Cosines, given as a list of `{hertz, amplitude, turned}` for each channel. A turned one is a quarter period ahead. */
export function tones(channels, frames, sampleRate = 44_100) {
  const { cos, PI } = Math;
  return channels.map((parts) => {
    const samples = new Float32Array(frames);
    for (const { hertz, amplitude, turned } of parts) {
      const [step, phase] = [(2 * PI * hertz) / sampleRate, turned ? 0.3 + PI / 2 : 0.3];
      for (let frame = 0; frame < frames; frame++) samples[frame] += amplitude * cos(step * frame + phase);
    }
    return samples;
  });
}

export const scaled = (channels, gains) =>
  channels.map((samples, channel) => samples.map((sample) => sample * (gains[channel] ?? gains)));

/** Signal to error between two frames, by default away from the clicks with which tones start and stop. */
export function agreementDb(expected, actual, from = 6_000, to = -6_000) {
  expect(actual.map(({ length }) => length)).toEqual(expected.map(({ length }) => length));
  return signalToErrorDb(...[expected, actual].map((block) => block.map((samples) => samples.subarray(from, to))));
}
