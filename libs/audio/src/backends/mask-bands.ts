const SEARCH_STEPS = 40;

/**
 * Divides all bins of an FFT into `count` bands: single bins at the bottom, then bands that widen in proportion to
 * their frequency. Band `n` runs from `edges[n]` up to `edges[n + 1]`. Trained models depend on these very edges.
 */
export function bandEdges(fftSize: number, count: number): Int32Array {
  const bins = fftSize / 2 + 1;
  const edges = new Float64Array(count + 1);
  const lay = (growth: number): number => {
    for (let band = 0; band < count; band++) edges[band + 1] = edges[band]! + Math.max(1, growth * edges[band]!);
    return edges[count]!;
  };
  let [low, high] = [0, 8];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const middle = (low + high) / 2;
    if (lay(middle) > bins) high = middle;
    else low = middle;
  }
  lay(low);
  edges[count] = bins;
  return Int32Array.from(edges, Math.round);
}

/** Writes the root of each band's summed power, frame after frame, for a spectrum of real and imaginary pairs. */
export function bandMagnitudes(pairs: Float32Array, edges: Int32Array, target: Float32Array): void {
  for (let cell = 0, at = 0; cell < target.length;) {
    for (let band = 1; band < edges.length; band++) {
      let power = 0;
      for (const end = at + 2 * (edges[band]! - edges[band - 1]!); at < end; at += 2) {
        power += pairs[at]! * pairs[at]! + pairs[at + 1]! * pairs[at + 1]!;
      }
      target[cell++] = Math.sqrt(power);
    }
  }
}

/** Multiplies every bin by the mask of its band. */
export function applyBandMask(pairs: Float32Array, edges: Int32Array, mask: Float32Array, target: Float32Array): void {
  for (let cell = 0, at = 0; cell < mask.length;) {
    for (let band = 1; band < edges.length; band++) {
      const gain = mask[cell++]!;
      for (const end = at + 2 * (edges[band]! - edges[band - 1]!); at < end; at += 2) {
        target[at] = gain * pairs[at]!;
        target[at + 1] = gain * pairs[at + 1]!;
      }
    }
  }
}
