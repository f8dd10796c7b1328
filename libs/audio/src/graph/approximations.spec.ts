import { InferenceSession, Tensor } from 'onnxruntime-node';
import { signalToErrorDb } from '#testing/audio-fixtures';
import { GraphBuilder } from './graph-builder.ts';
import { linear } from './linear.ts';
import { narrowPair } from './low-rank.ts';
import { eachRow, matrix, product, transposed, vector } from './matrix.ts';

function noise(seed) {
  return () => (seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1;
}

it.each([1, 2, 3])('keeps weights for a CPU without VNNI from saturating on the largest inputs (%i)', async (seed) => {
  const [random, inputs, outputs] = [noise(seed), 64, 32];
  // Half of the outputs have weights of one sign, whose neighbours add up most.
  const weight = matrix(outputs, inputs, (output) => (output % 2 === 0 ? random() : 0.9 + 0.1 * random()));
  const graph = new GraphBuilder();
  const result = linear(graph, 'input', { weight, bias: vector(outputs, () => 0) }, 'int7');
  const model = graph.encode([{ value: 'input', shape: [2, inputs] }], [{ value: result, shape: [2, outputs] }]);
  const session = await InferenceSession.create(model, { intraOpNumThreads: 1 });
  const { data } = (await session.run({ input: new Tensor(matrix(2, inputs, () => 1).data, [2, inputs]) }))[result];
  await session.release();
  const sums = Float32Array.from(eachRow(weight), (row) => row.reduce((sum, value) => sum + value));
  expect(signalToErrorDb([sums], [Float32Array.from(data).subarray(outputs)])).toBeGreaterThan(45);
});

it.each([1, 2, 3])('narrows a pair of matrices to the part of their product that matters (%i)', (seed) => {
  const random = noise(seed);
  // Only the last four rows are large in both, though others are larger in each.
  const first = matrix(16, 40, (row) => random() * (row >= 12 ? 1 : row < 6 ? 3 : 0.001));
  const second = matrix(16, 50, (row) => random() * (row >= 12 ? 1 : row < 6 ? 0.001 : 3));
  const [forFirst, forSecond] = narrowPair(first, second, 4);
  const narrowed = product(transposed(product(forFirst, first)), product(forSecond, second));
  expect([forFirst.dims, forSecond.dims]).toEqual(Array(2).fill([4, 16]));
  expect(signalToErrorDb([product(transposed(first), second).data], [narrowed.data])).toBeGreaterThan(40);
});
