/** The edges of the bands in a timbre vector, in hertz. */
export const TIMBRE_EDGES_HERTZ = [30, 80, 130, 200, 320, 600, 1200, 2500, 5000, 9000, 16_000] as const;
export const TIMBRE_BANDS = TIMBRE_EDGES_HERTZ.length - 1;

/** What each place in a timbre vector measures: the level of each band in the attack, then what is left of it later. */
export const TIMBRE_TRAITS = [
  ...TIMBRE_EDGES_HERTZ.slice(1).map((upper, band) => `${TIMBRE_EDGES_HERTZ[band]} to ${upper} Hz`),
  'early decay',
  'late decay',
] as const;

export type Timbre = readonly number[];

/** The root mean square difference, in decibels. */
export function timbreDistance(a: Timbre, b: Timbre): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += ((a[index] ?? 0) - (b[index] ?? 0)) ** 2;
  return Math.sqrt(sum / a.length);
}

/** Undefined if none of the hits has a timbre. */
export function meanTimbre(hits: readonly { timbre: Timbre }[]): number[] | undefined {
  const known = hits.filter(({ timbre }) => timbre.length > 0);
  const sums = known[0]?.timbre.map(() => 0);
  if (!sums) return undefined;
  for (const { timbre } of known) {
    for (let index = 0; index < sums.length; index++) sums[index] = (sums[index] ?? 0) + (timbre[index] ?? 0);
  }
  return sums.map((sum) => sum / known.length);
}

/** A hit this far from the middle of its cluster is half as good a sample as one at the middle. */
const HALF_TYPICAL_DB = 6;

/** The best sample first: clean, firmly struck, surely labelled and like the others. */
export function rankCandidates<
  Hit extends { timbre: Timbre; cleanliness: number; confidence: number; velocity: number },
>(hits: readonly Hit[]): Hit[] {
  const middle = meanTimbre(hits);
  const merit = ({ timbre, cleanliness, confidence, velocity }: Hit): number => {
    const distance = middle && timbre.length > 0 ? timbreDistance(timbre, middle) : HALF_TYPICAL_DB;
    return (cleanliness * Math.sqrt(confidence * velocity)) / (1 + (distance / HALF_TYPICAL_DB) ** 2);
  };
  return hits
    .map((hit) => ({ hit, merit: merit(hit) }))
    .sort((a, b) => b.merit - a.merit)
    .map(({ hit }) => hit);
}
