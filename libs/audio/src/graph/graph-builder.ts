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
type Constant = Float32Array | Int8Array | Int32Array | BigInt64Array;

/** In a shape, the size that follows from the others. */
export const OPEN = -1;

/** Smaller constants stay in the graph's own file. */
const MIN_EXTERNAL_BYTES = 32_768;
const PAGE_BYTES = 4_096;
const RUNTIME_DOMAIN = 'com.microsoft';
const RUNTIME_OPERATORS = new Set(['DynamicQuantizeMatMul', 'FusedMatMul', 'Gelu', 'MultiHeadAttention']);

function encodeAttribute([name, value]: [string, Attribute]): onnxProto.onnx.IAttributeProto {
  if (typeof value === 'number') return { name, type: AttributeType.INT, i: value };
  if (Array.isArray(value)) return { name, type: AttributeType.INTS, ints: value };
  if ('float' in value) return { name, type: AttributeType.FLOAT, f: value.float };
  return { name, type: AttributeType.GRAPH, g: value.graph };
}

function describeTensor({ value: name, shape }: Shaped): onnxProto.onnx.IValueInfoProto {
  const dim = shape.map((size) => (size === OPEN ? { dimParam: 'open' } : { dimValue: size }));
  return { name, type: { tensorType: { elemType: DataType.FLOAT, shape: { dim } } } };
}

function dataTypeOf(values: Constant): number {
  if (values instanceof Float32Array) return DataType.FLOAT;
  if (values instanceof Int8Array) return DataType.INT8;
  return values instanceof Int32Array ? DataType.INT32 : DataType.INT64;
}

/** Writes an ONNX graph one operator at a time. */
export class GraphBuilder {
  /** Prefixes the names of new nodes, so that a profile can be read by part. */
  scope = '';
  #nodes: onnxProto.onnx.INodeProto[] = [];
  #constants: onnxProto.onnx.ITensorProto[] = [];
  /** Small constants and hidden shapes by their content, since loading takes time for each tensor of a graph. */
  #reusable = new Map<string, Value>();
  #nameCount = 0;
  #inLoop = false;
  readonly #large: onnxProto.onnx.ITensorProto[] = [];

  get inLoop(): boolean {
    return this.#inLoop;
  }

  constant(values: Constant, dims: number[]): Value {
    const name = this.#newName();
    const rawData = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const tensor = { name, dataType: dataTypeOf(values), dims, rawData };
    this.#constants.push(tensor);
    if (rawData.length >= MIN_EXTERNAL_BYTES) this.#large.push(tensor);
    return name;
  }

  /** A table for Gather, from the index at each position in it. */
  indices(dims: number[], indexAt: (...position: number[]) => number): Value {
    const table = new Int32Array(dims.reduce((count, size) => count * size, 1));
    const position = dims.map(() => 0);
    for (let cell = 0; cell < table.length; cell++) {
      table[cell] = indexAt(...position);
      for (let axis = dims.length - 1; axis >= 0 && ++position[axis]! === dims[axis]; axis--) position[axis] = 0;
    }
    return this.constant(table, dims);
  }

  scalar(value: number): Value {
    return this.#once(`scalar ${value}`, () => this.constant(Float32Array.of(value), []));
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
   * Outside loops, the new shape and even its length are hidden from the runtime's planner. Where it knows two tensors
   * to be of one size it keeps the first alive to reuse it, even from the first layer to the last, and its search for
   * such pairs is half of the time that loading takes.
   */
  reshape(value: Value, shape: number[]): Value {
    if (this.#inLoop) return this.op('Reshape', [value, shape]);
    const anyLength = this.#once('any length', () => this.op('Identity', [[OPEN]]));
    return this.op('Reshape', [
      value,
      this.#once(`hidden ${shape.join()}`, () => this.op('Reshape', [shape, anyLength])),
    ]);
  }

  transpose(value: Value, perm: number[]): Value {
    return this.op('Transpose', [value], { perm });
  }

  toIndices(value: Value): Value {
    return this.op('Cast', [value], { to: DataType.INT32 });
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
    if (tiles === 1) {
      const result = body(inputs.map(({ value, shape }) => this.reshape(value, shape)));
      // As the result of a loop's body, a Reshape would be a copy.
      return this.#inLoop ? result : this.reshape(result, resultShape);
    }
    const stacked = inputs.map(({ value, shape: [length = 0, ...rest] }) =>
      this.reshape(value, [tiles, length / tiles, ...rest]),
    );
    // The runtime must be able to work out the shape of a body's result.
    const shaped = (slices: Value[]): Value =>
      body(
        inputs.map(({ shape: [length = 0, ...rest] }, index) =>
          this.reshape(slices[index]!, [length / tiles, ...rest]),
        ),
      );
    return this.reshape(this.#scan(stacked, shaped), resultShape);
  }

  /**
   * Before `encode`, moves the large constants to a file of this name beside the model, and returns its content. The
   * runtime maps that file, where it would copy embedded ones and leave the copies' memory with the process.
   */
  detachWeights(location: string): Uint8Array {
    const room = ({ rawData }: onnxProto.onnx.ITensorProto): number =>
      Math.ceil(rawData!.length / PAGE_BYTES) * PAGE_BYTES;
    const content = new Uint8Array(this.#large.reduce((sum, tensor) => sum + room(tensor), 0));
    let offset = 0;
    for (const tensor of this.#large.splice(0)) {
      content.set(tensor.rawData!, offset);
      const place = { location, offset, length: tensor.rawData!.length };
      tensor.externalData = Object.entries(place).map(([key, value]) => ({ key, value: String(value) }));
      tensor.dataLocation = onnx.TensorProto.DataLocation.EXTERNAL;
      offset += room(tensor);
      tensor.rawData = null;
    }
    return content;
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
    const outer = { nodes: this.#nodes, constants: this.#constants, reusable: this.#reusable };
    this.#reusable = new Map();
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
    this.#reusable = outer.reusable;
    return this.op('Scan', inputs, { body: { graph }, num_scan_inputs: inputs.length });
  }

  #toValue(operand: Operand): Value {
    if (typeof operand === 'string') return operand;
    if (!Array.isArray(operand)) return this.constant(operand.data, operand.dims);
    return this.#once(`list ${operand.join()}`, () =>
      this.constant(BigInt64Array.from(operand, BigInt), [operand.length]),
    );
  }

  #once(key: string, create: () => Value): Value {
    if (!this.#reusable.has(key)) this.#reusable.set(key, create());
    return this.#reusable.get(key)!;
  }

  #newName(): Value {
    return `v${this.#nameCount++}`;
  }
}
