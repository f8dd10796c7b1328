import { GraphBuilder, type Shaped, type Value } from '../graph/graph-builder.ts';

/** Trained numbers by name. */
export type Tensors = Map<string, Float32Array>;

export interface Parameter extends Shaped {
  /** Starts as `mean` plus noise of this deviation. */
  deviation: number;
  mean: number;
}

/** A running average that training keeps and inference uses. */
export interface Statistic extends Shaped {
  initial: number;
  /** Its value in the current batch. Only while training. */
  observed?: Value;
}

/** An operand, and how the gradient of the result becomes that of the operand. */
type Dependency = [operand: Shaped, backward: (gradient: Value) => Value];

export const sizeOf = (shape: number[]): number => shape.reduce((size, length) => size * length, 1);

/**
 * Reverse-mode differentiation that writes ONNX: layers record their operators here as they add them to the graph,
 * and `gradients` appends the backward pass to the same graph.
 */
export class Tape {
  readonly graph = new GraphBuilder();
  readonly training: boolean;
  readonly parameters: Parameter[] = [];
  readonly statistics: Statistic[] = [];
  /** Inputs that must be fed 0 or 2 at random. */
  readonly dropoutMasks: Shaped[] = [];
  /** Multiplications in the forward pass's matrix products and convolutions. */
  work = 0;
  readonly #frozen: Tensors | undefined;
  /** In the order of computation. It holds exactly the values that depend on a parameter. */
  readonly #dependencies = new Map<Value, Dependency[]>();

  /** With `frozen`, parameters and statistics are constants of the graph. Without, they are inputs. */
  constructor({ training, frozen }: { training: boolean; frozen?: Tensors }) {
    this.training = training;
    this.#frozen = frozen;
  }

  parameter(name: string, shape: number[], { deviation = 0, mean = 0 } = {}): Shaped {
    this.parameters.push({ value: name, shape, deviation, mean });
    const stored = this.#stored(name, shape);
    this.#dependencies.set(stored.value, []);
    return stored;
  }

  statistic(statistic: Statistic): Shaped {
    this.statistics.push(statistic);
    return this.#stored(statistic.value, statistic.shape);
  }

  record(value: Value, shape: number[], ...dependencies: Dependency[]): Shaped {
    const learning = dependencies.filter(([operand]) => this.#dependencies.has(operand.value));
    if (learning.length > 0) this.#dependencies.set(value, learning);
    return { value, shape };
  }

  /** The gradient of a loss of one element, for each of `parameters` in turn. */
  gradients(loss: Shaped): Shaped[] {
    const terms = new Map<Value, Value[]>([[loss.value, [this.graph.constant(Float32Array.of(1), loss.shape)]]]);
    const totals = new Map<Value, Value>();
    for (const [value, dependencies] of [...this.#dependencies].reverse()) {
      const parts = terms.get(value);
      if (!parts) continue;
      const total = parts.reduce((sum, part) => this.graph.op('Add', [sum, part]));
      totals.set(value, total);
      for (const [operand, backward] of dependencies) {
        terms.set(operand.value, [...(terms.get(operand.value) ?? []), backward(total)]);
      }
    }
    return this.parameters.map(({ value, shape }) => ({ value: totals.get(value)!, shape }));
  }

  #stored(name: string, shape: number[]): Shaped {
    return { value: this.#frozen ? this.graph.constant(this.#frozen.get(name)!, shape) : name, shape };
  }
}
