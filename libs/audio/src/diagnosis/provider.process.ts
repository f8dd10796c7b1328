// Runs one convolution on the provider that `chooseProvider` names, and exits with 0 if the answer is right.
import onnxProto from 'onnx-proto';
import { InferenceSession, Tensor } from 'onnxruntime-node';

const { onnx } = onnxProto;
const SHAPE = [1, 1, 2, 2];

const declared = (name: string): object => ({
  name,
  type: { tensorType: { elemType: onnx.TensorProto.DataType.FLOAT } },
});
const graph = onnx.ModelProto.encode({
  irVersion: 8,
  opsetImport: [{ domain: '', version: 17 }],
  graph: {
    name: 'trial',
    input: [declared('signal'), declared('kernel')],
    output: [declared('sum')],
    node: [{ opType: 'Conv', input: ['signal', 'kernel'], output: ['sum'] }],
  },
}).finish();

try {
  const session = await InferenceSession.create(graph, { executionProviders: [process.argv[2]!], logSeverityLevel: 4 });
  const signal = new Tensor(Float32Array.of(1, 2, 3, 4), SHAPE);
  const { sum } = await session.run({ signal, kernel: signal });
  if (sum!.data[0] !== 30) throw new Error('A convolution gave a wrong answer.');
  await session.release();
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
