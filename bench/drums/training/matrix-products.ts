import onnxProto from 'onnx-proto';
import { InferenceSession, Tensor } from 'onnxruntime-node';

const { onnx } = onnxProto;

export interface Matrix {
  values: Float32Array;
  rows: number;
  columns: number;
}

export type Product = (a: Matrix, b: Matrix) => Promise<Matrix>;

/** A graph of one node: ONNX Runtime multiplies matrices some thirty times faster than a loop does. */
export async function createProduct(transposed?: 'transA' | 'transB'): Promise<Product> {
  const value = (name: string): object => ({
    name,
    type: { tensorType: { elemType: onnx.TensorProto.DataType.FLOAT } },
  });
  const attribute = transposed ? [{ name: transposed, type: onnx.AttributeProto.AttributeType.INT, i: 1 }] : [];
  const node = [{ opType: 'Gemm', input: ['a', 'b'], output: ['product'], attribute }];
  const graph = { name: 'product', node, input: [value('a'), value('b')], output: [value('product')] };
  const model = onnx.ModelProto.encode({ irVersion: 8, opsetImport: [{ version: 17 }], graph }).finish();
  const session = await InferenceSession.create(model, { intraOpNumThreads: 1 });
  const tensor = ({ values, rows, columns }: Matrix): Tensor => new Tensor(values, [rows, columns]);
  return async (a, b) => {
    const { data, dims } = (await session.run({ a: tensor(a), b: tensor(b) })).product!;
    return { values: data as Float32Array, rows: dims[0]!, columns: dims[1]! };
  };
}
