import { type InferenceSession, Tensor } from 'onnxruntime-node';

/** `null` stands for any size, and a list for any of its sizes. */
type Shape = (number | number[] | null)[];

/** A graph's tensors by position, since exports name them as they please. */
export interface Contract {
  inputs: (number | null)[][];
  outputs: Shape[];
  inputType?: 'int64';
  /** Whether the graph may put out more than `outputs`, which is then ignored. */
  moreOutputs?: boolean;
}

/** A model's files are not what its manifest says. The message continues "… does not match its manifest: ". */
export class ContractError extends Error {}

/** Shared by the networks of one lane, and reset for each segment. */
export interface RunLog {
  firstStartedAt?: number;
  milliseconds: number;
  outputs: Float32Array[];
}

const print = (shape: readonly (Shape[number] | string)[]): string =>
  `[${shape.map((size) => (size === null || typeof size === 'string' ? 'any' : [size].flat().join(' or '))).join(', ')}]`;

/** A size that a graph leaves open is a string. */
function assertShape(tensor: string, actual: readonly (number | string)[], expected: Shape): void {
  const agrees = (size: number | string, axis: number): boolean =>
    typeof size === 'string' || [expected[axis] ?? size].flat().includes(size);
  if (actual.length === expected.length && actual.every(agrees)) return;
  throw new ContractError(`${tensor} has the shape ${print(actual)}, not ${print(expected)}`);
}

/** A session that is known to follow a contract. */
export class Network {
  readonly #session: InferenceSession;
  readonly #fileName: string;
  readonly #contract: Contract;
  readonly #log: RunLog;

  constructor(session: InferenceSession, fileName: string, contract: Contract, log: RunLog) {
    this.#session = session;
    this.#fileName = fileName;
    this.#contract = contract;
    this.#log = log;
    const outputs = session.outputMetadata.slice(0, contract.moreOutputs ? contract.outputs.length : undefined);
    this.#assertDeclared('input', session.inputMetadata, contract.inputs, contract.inputType ?? 'float32');
    this.#assertDeclared('output', outputs, contract.outputs, 'float32');
  }

  /** An input has the contract's shape, with any open size taken from its length. Outputs last for one segment. */
  async run(...inputs: (Float32Array | BigInt64Array)[]): Promise<Float32Array<ArrayBuffer>[]> {
    const { inputNames, outputNames } = this.#session;
    const feeds = inputs.map((data, index): [string, Tensor] => {
      const shape = this.#contract.inputs[index]!;
      const open = shape.reduce<number>((rest, size) => rest / (size ?? 1), data.length);
      const dims = shape.map((size) => size ?? open);
      return [inputNames[index]!, data instanceof Float32Array ? new Tensor(data, dims) : new Tensor(data, dims)];
    });
    const startedAt = performance.now();
    this.#log.firstStartedAt ??= startedAt;
    const results = await this.#session.run(Object.fromEntries(feeds));
    this.#log.milliseconds += performance.now() - startedAt;
    return this.#contract.outputs.map((shape, index) => {
      const { data, dims } = results[outputNames[index]!]!;
      assertShape(`output ${outputNames[index]!} of ${this.#fileName}`, dims, shape);
      this.#log.outputs.push(data as Float32Array);
      return data as Float32Array<ArrayBuffer>;
    });
  }

  #assertDeclared(
    kind: string,
    tensors: readonly InferenceSession.ValueMetadata[],
    shapes: Shape[],
    type: string,
  ): void {
    if (tensors.length !== shapes.length) {
      const count = `${tensors.length} ${kind}${tensors.length === 1 ? '' : 's'}`;
      throw new ContractError(`${this.#fileName} has ${count}, not ${shapes.length}`);
    }
    for (const [index, tensor] of tensors.entries()) {
      const name = `${kind} ${tensor.name} of ${this.#fileName}`;
      if (!tensor.isTensor || tensor.type !== type) throw new ContractError(`${name} is not a tensor of ${type}`);
      // Some exports declare no shape at all.
      if (tensor.shape.length > 0) assertShape(name, tensor.shape, shapes[index]!);
    }
  }
}
