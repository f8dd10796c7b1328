import onnxProto from 'onnx-proto';
import type { Weights } from './matrix.ts';

const { onnx } = onnxProto;
const { DataType } = onnx.TensorProto;
const { AttributeType } = onnx.AttributeProto;
type GraphProto = onnxProto.onnx.IGraphProto;

/** The name of a tensor in the graph. */
export type Value = string;
/** Weights become a constant, and a list of numbers an int64 constant. */
export type Operand = Value | Weights | number[];
export interface Shaped {
  value: Value;
  shape: number[];
}
type Attribute = number | number[] | { float: number } | { graph: GraphProto };
export type Attributes = Record<string, Attribute>;

const RUNTIME_DOMAIN = 'com.microsoft';
const RUNTIME_OPERATORS = new Set(['DynamicQuantizeMatMul', 'FusedMatMul', 'Gelu', 'MultiHeadAttention']);

function encodeAttribute([name, value]: [string, Attribute]): onnxProto.onnx.IAttributeProto {
  if (typeof value === 'number') return { name, type: AttributeType.INT, i: value };
  if (Array.isArray(value)) return { name, type: AttributeType.INTS, ints: value };
  if ('float' in value) return { name, type: AttributeType.FLOAT, f: value.float };
  return { name, type: AttributeType.GRAPH, g: value.graph };
}

function describeTensor({ value: name, shape }: Shaped): onnxProto.onnx.IValueInfoProto {
  return {
    name,
    type: { tensorType: { elemType: DataType.FLOAT, shape: { dim: shape.map((dimValue) => ({ dimValue })) } } },
  };
}

/** Writes an ONNX graph one operator at a time. */
export class GraphBuilder {
  /** Prefixes the names of new nodes, so that a profile can be read by part. */
  scope = '';
  #nodes: onnxProto.onnx.INodeProto[] = [];
  #constants: onnxProto.onnx.ITensorProto[] = [];
  #nameCount = 0;
  #inLoop = false;

  constant(values: Float32Array | Int8Array | BigInt64Array, dims: number[]): Value {
    const dataType =
      values instanceof Float32Array ? DataType.FLOAT : values instanceof Int8Array ? DataType.INT8 : DataType.INT64;
    const name = this.#newName();
    const rawData = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    this.#constants.push({ name, dataType, dims, rawData });
    return name;
  }

  scalar(value: number): Value {
    return this.constant(Float32Array.of(value), []);
  }

  op(opType: string, operands: Operand[], attributes: Attributes = {}): Value {
    return this.multiOp(opType, operands, 1, attributes)[0]!;
  }

  multiOp(opType: string, operands: Operand[], outputCount: number, attributes: Attributes = {}): Value[] {
    const output = Array.from({ length: outputCount }, () => this.#newName());
    this.#nodes.push({
      opType,
      name: `${this.scope}/${output[0]!}`,
      domain: RUNTIME_OPERATORS.has(opType) ? RUNTIME_DOMAIN : '',
      input: operands.map((operand) => this.#toValue(operand)),
      output,
      attribute: Object.entries(attributes).map(encodeAttribute),
    });
    return output;
  }

  /**
   * Outside loops, the new shape is hidden from the runtime's planner behind an Identity. Where it knows two tensors
   * to be of one size it keeps the first alive to reuse it, even from the first layer to the last.
   */
  reshape(value: Value, shape: number[]): Value {
    return this.op('Reshape', [value, this.#inLoop ? shape : this.op('Identity', [shape])]);
  }

  toHalf(operand: Operand): Value {
    return this.op('Cast', [operand], { to: DataType.FLOAT16 });
  }

  toFloat(value: Value): Value {
    return this.op('Cast', [value], { to: DataType.FLOAT });
  }

  /**
   * Runs `body` on each of `tiles` equal parts of the inputs' first axis, and joins the results to `resultShape`.
   * One tile needs no loop.
   */
  tiled(tiles: number, inputs: Shaped[], resultShape: number[], body: (parts: Value[]) => Value): Value {
    if (tiles === 1)
      return this.reshape(body(inputs.map(({ value, shape }) => this.reshape(value, shape))), resultShape);
    const stacked = inputs.map(({ value, shape: [length = 0, ...rest] }) =>
      this.reshape(value, [tiles, length / tiles, ...rest]),
    );
    return this.reshape(this.#scan(stacked, body), resultShape);
  }

  /** The finished model. Inputs and outputs are float tensors. */
  encode(inputs: Shaped[], outputs: Shaped[]): Uint8Array {
    return onnx.ModelProto.encode({
      irVersion: 8,
      opsetImport: [
        { domain: '', version: 17 },
        { domain: RUNTIME_DOMAIN, version: 1 },
      ],
      graph: {
        name: 'stemhouse',
        input: inputs.map(describeTensor),
        output: outputs.map(describeTensor),
        node: this.#nodes,
        initializer: this.#constants,
      },
    }).finish();
  }

  /** Runs `body` once for each index of the inputs' first axis, and stacks what it returns. */
  #scan(inputs: Value[], body: (slices: Value[]) => Value): Value {
    const outer = { nodes: this.#nodes, constants: this.#constants };
    this.#nodes = [];
    this.#constants = [];
    const slices = inputs.map(() => this.#newName());
    this.#inLoop = true;
    const result = body(slices);
    this.#inLoop = false;
    const graph: GraphProto = {
      name: this.#newName(),
      input: slices.map((name) => ({ name })),
      output: [{ name: result }],
      node: this.#nodes,
      initializer: this.#constants,
    };
    this.#nodes = outer.nodes;
    this.#constants = outer.constants;
    return this.op('Scan', inputs, { body: { graph }, num_scan_inputs: inputs.length });
  }

  #toValue(operand: Operand): Value {
    if (typeof operand === 'string') return operand;
    if (Array.isArray(operand)) return this.constant(BigInt64Array.from(operand, BigInt), [operand.length]);
    return this.constant(operand.data, operand.dims);
  }

  #newName(): Value {
    return `v${this.#nameCount++}`;
  }
}
