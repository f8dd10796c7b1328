/** Makes one array of several equally long ones, which hold samples or the real and imaginary pairs of bins. */
export type Reducer = (members: Float32Array[], weights: number[]) => Float32Array<ArrayBuffer>;

export const weightedMean: Reducer = (members, weights) => {
  const total = weights.reduce((sum, weight) => sum + weight);
  const sums = new Float64Array(members[0]!.length);
  for (const [member, values] of members.entries()) {
    const share = weights[member]! / total;
    for (let index = 0; index < sums.length; index++) sums[index]! += share * values[index]!;
  }
  return new Float32Array(sums);
};

/** Of an even count, the mean of the middle two. */
export const median: Reducer = (members) => {
  const count = members.length;
  const sorted = new Float32Array(count);
  const medians = new Float32Array(members[0]!.length);
  for (let index = 0; index < medians.length; index++) {
    for (let member = 0; member < count; member++) {
      const value = members[member]![index]!;
      let place = member;
      for (; place > 0 && sorted[place - 1]! > value; place--) sorted[place] = sorted[place - 1]!;
      sorted[place] = value;
    }
    medians[index] = (sorted[(count - 1) >> 1]! + sorted[count >> 1]!) / 2;
  }
  return medians;
};

/** Keeps the value with the smallest or largest magnitude. A value is `width` numbers: a sample, or a bin's pair. */
export function extreme(keep: 'smallest' | 'largest', width: 1 | 2, ties: 'first' | 'last'): Reducer {
  const sign = keep === 'largest' ? 1 : -1;
  const merit = (values: Float32Array, at: number): number =>
    sign * (values[at]! ** 2 + (width === 2 ? values[at + 1]! ** 2 : 0));
  return (members) => {
    const [first, ...others] = ties === 'first' ? members : members.toReversed();
    const kept = first!.slice();
    for (const values of others) {
      for (let at = 0; at < kept.length; at += width) {
        if (merit(values, at) <= merit(kept, at)) continue;
        kept[at] = values[at]!;
        kept[at + width - 1] = values[at + width - 1]!;
      }
    }
    return kept;
  };
}
