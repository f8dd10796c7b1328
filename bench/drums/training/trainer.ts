import { sigmoid, type StoredLayer } from '../../../libs/audio/src/drums/detection/network.ts';
import type { Dice } from '../../../libs/audio/src/training/dice.ts';
import { createProduct, type Matrix } from './matrix-products.ts';

const BATCH = 256;
const PEAK_RATE = 2e-3;
const WEIGHT_DECAY = 0.08;

const [timesTransposed, transposedTimes, times] = await Promise.all([
  createProduct('transB'),
  createProduct('transA'),
  createProduct(),
]);

/** Values with the running moments that Adam keeps of their gradients. */
class Parameters {
  readonly values: Float32Array;
  readonly #means: Float32Array;
  readonly #squares: Float32Array;

  constructor(values: Float32Array) {
    this.values = values;
    this.#means = new Float32Array(values.length);
    this.#squares = new Float32Array(values.length);
  }

  descend(gradients: Float32Array, rate: number, decay: number): void {
    const [values, means, squares] = [this.values, this.#means, this.#squares];
    for (let at = 0; at < values.length; at++) {
      // The small constant keeps a dead unit's moments out of the slow subnormal range.
      const gradient = gradients[at]! + 1e-12;
      const mean = (means[at] = 0.9 * means[at]! + 0.1 * gradient);
      const square = (squares[at] = 0.99 * squares[at]! + 0.01 * gradient * gradient);
      values[at]! -= rate * (mean / (Math.sqrt(square) + 1e-6) + decay * values[at]!);
    }
  }
}

export interface Example {
  features: Float32Array;
  targets: Float32Array;
}

/** Trains the layers that `runNetworks` runs, for independent yes-or-no outputs. */
export class Trainer {
  readonly #dice: Dice;
  readonly #layers: { weights: Parameters; biases: Parameters; shape: Omit<Matrix, 'values'> }[];

  constructor(sizes: number[], dice: Dice) {
    this.#dice = dice;
    this.#layers = sizes.slice(1).map((rows, depth) => {
      const columns = sizes[depth]!;
      const weights = Float32Array.from({ length: rows * columns }, () => dice.bell(Math.sqrt(1 / columns)));
      return {
        weights: new Parameters(weights),
        biases: new Parameters(new Float32Array(rows)),
        shape: { rows, columns },
      };
    });
  }

  /** `disturb` may change its copy of an example's features. */
  async fit(examples: Example[], epochs: number, disturb?: (features: Float32Array) => void): Promise<void> {
    const steps = Math.ceil((epochs * examples.length) / BATCH);
    let loss = 0;
    for (let step = 1; step <= steps; step++) {
      const batch = Array.from({ length: BATCH }, () => this.#dice.pick(examples));
      const rate = PEAK_RATE * Math.min(step / 200, 1 - step / steps);
      const activations = await this.#forward(
        batch.map(({ features }) => features),
        disturb,
      );
      loss += await this.#backward(activations, batch, rate);
      if (step % 1000 !== 0) continue;
      console.log(`  step ${step} of ${steps}: squared error ${(loss / 1000 / BATCH).toFixed(4)}`);
      loss = 0;
    }
  }

  async predict(inputs: Float32Array[]): Promise<Float32Array[]> {
    const { values, columns } = (await this.#forward(inputs)).at(-1)!;
    return inputs.map((_, row) => values.slice(row * columns, (row + 1) * columns));
  }

  store(): StoredLayer[] {
    const short = (value: number): number => Number(value.toPrecision(4));
    return this.#layers.map(({ weights: { values }, biases, shape: { rows, columns } }) => {
      const scales = Array.from({ length: rows }, (_, row) =>
        short(Math.max(...values.subarray(row * columns, (row + 1) * columns).map(Math.abs)) / 127),
      );
      const bytes = Int8Array.from(values, (weight, at) => Math.round(weight / scales[Math.floor(at / columns)]!));
      return { weights: Buffer.from(bytes.buffer).toString('base64'), scales, biases: [...biases.values].map(short) };
    });
  }

  async #forward(inputs: Float32Array[], disturb?: (features: Float32Array) => void): Promise<Matrix[]> {
    const columns = inputs[0]!.length;
    const values = new Float32Array(inputs.length * columns);
    for (const [row, features] of inputs.entries()) {
      values.set(features, row * columns);
      disturb?.(values.subarray(row * columns, (row + 1) * columns));
    }
    const activations: Matrix[] = [{ values, rows: inputs.length, columns }];
    for (const [depth, { weights, biases, shape }] of this.#layers.entries()) {
      const output = await timesTransposed(activations[depth]!, { values: weights.values, ...shape });
      const least = depth < this.#layers.length - 1 ? 0 : -Infinity;
      for (let at = 0; at < output.values.length; at++) {
        output.values[at] = Math.max(least, output.values[at]! + biases.values[at % shape.rows]!);
      }
      activations.push(output);
    }
    return activations;
  }

  /** Descends the cross-entropy, and returns the summed squared error. */
  async #backward(activations: Matrix[], batch: Example[], rate: number): Promise<number> {
    let errors = activations.at(-1)!;
    const outputs = errors.columns;
    errors.values = errors.values.map(
      (logit, at) => sigmoid(logit) - batch[Math.floor(at / outputs)]!.targets[at % outputs]!,
    );
    const loss = errors.values.reduce((sum, error) => sum + error * error, 0);

    for (const [depth, { weights, biases, shape }] of [...this.#layers.entries()].reverse()) {
      const input = activations[depth]!;
      const weightGradients = await transposedTimes(errors, input);
      const biasGradients = new Float32Array(shape.rows);
      for (let at = 0; at < errors.values.length; at++) biasGradients[at % shape.rows]! += errors.values[at]!;
      if (depth > 0) {
        errors = await times(errors, { values: weights.values, ...shape });
        for (let at = 0; at < input.values.length; at++) if (input.values[at] === 0) errors.values[at] = 0;
      }
      weights.descend(weightGradients.values, rate, WEIGHT_DECAY);
      biases.descend(biasGradients, rate, 0);
    }
    return loss;
  }
}
