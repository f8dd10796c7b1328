/** A fully connected layer. Its weights are signed bytes in base64, one row for each output, each row with a scale. */
export interface StoredLayer {
  weights: string;
  scales: number[];
  biases: number[];
}

export interface Layer {
  weights: Float32Array;
  biases: Float32Array;
}

export function loadLayer({ weights, scales, biases }: StoredLayer): Layer {
  const bytes = new Int8Array(Buffer.from(weights, 'base64'));
  const inputs = bytes.length / biases.length;
  const scaled = new Float32Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) scaled[index] = bytes[index]! * scales[(index / inputs) | 0]!;
  return { weights: scaled, biases: Float32Array.from(biases) };
}

export const sigmoid = (logit: number): number => 1 / (1 + Math.exp(-logit));

/** Layers with rectifiers between them. Every layer has an even number of inputs. */
function runNetwork(layers: readonly Layer[], features: Float32Array): Float32Array {
  let input = features;
  for (const [depth, { weights, biases }] of layers.entries()) {
    const output = new Float32Array(biases.length);
    const size = input.length;
    const least = depth < layers.length - 1 ? 0 : -Infinity;
    for (let row = 0; row < output.length; row++) {
      let even = biases[row]!;
      let odd = 0;
      for (let column = 0, at = row * size; column < size; column += 2, at += 2) {
        even += weights[at]! * input[column]!;
        odd += weights[at + 1]! * input[column + 1]!;
      }
      output[row] = Math.max(least, even + odd);
    }
    input = output;
  }
  return input;
}

/** The mean of several networks' outputs. Trained apart, they go wrong on different real drums. */
export function runNetworks(networks: readonly Layer[][], features: Float32Array): Float32Array {
  const outputs = networks.map((layers) => runNetwork(layers, features));
  return outputs[0]!.map((_, index) => outputs.reduce((sum, values) => sum + values[index]!, 0) / outputs.length);
}
