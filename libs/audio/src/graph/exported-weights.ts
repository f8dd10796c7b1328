import onnxProto from 'onnx-proto';
import type { Weights } from './matrix.ts';

/** A layer's parameters as PyTorch keeps them: the first axis of `weight` is the output. */
export interface Layer {
  weight: Weights;
  bias: Weights;
}

/** Finds the weights in a graph that PyTorch exported. */
export class ExportedWeights {
  readonly #tensors: Map<string, onnxProto.onnx.ITensorProto>;
  readonly #nodeInputs: Map<string, string[]>;

  constructor(model: Uint8Array) {
    const { graph } = onnxProto.onnx.ModelProto.decode(model);
    this.#tensors = new Map(graph?.initializer?.map((tensor) => [tensor.name ?? '', tensor]));
    this.#nodeInputs = new Map(graph?.node?.map((node) => [node.name ?? '', node.input ?? []]));
  }

  has(name: string): boolean {
    return this.#tensors.has(name);
  }

  /** By parameter name, such as `encoder.0.conv.bias`. */
  named(name: string): Weights {
    const tensor = this.#tensors.get(name);
    if (!tensor?.rawData) throw new Error(`The graph has no weights named ${name}.`);
    // The copy aligns the bytes.
    return { dims: (tensor.dims ?? []).map(Number), data: new Float32Array(new Uint8Array(tensor.rawData).buffer) };
  }

  layer(name: string): Layer {
    return { weight: this.named(`${name}.weight`), bias: this.named(`${name}.bias`) };
  }

  /** A parameter that the exporter reshaped has lost its name, but the node that uses it has kept its own. */
  usedBy(nodeName: string): Weights {
    const name = this.#nodeInputs.get(nodeName)?.find((input) => this.has(input));
    return this.named(name ?? `after node ${nodeName}`);
  }

  /** A group normalisation's scale and shift. */
  affine(scope: string): Layer {
    return { weight: this.usedBy(`${scope}/Mul`), bias: this.usedBy(`${scope}/Add`) };
  }
}
