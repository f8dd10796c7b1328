import type { PriceList } from '#domain';

/**
 * StemSplit's credit is a second of audio. Ours is worth what it buys of a long file in one pass: 75 s at the default
 * prices. The rate is whole, so that a balance falls by exactly what a job says it was charged.
 */
export function inSeconds(credits: number, prices: PriceList): number {
  const longest = prices.at(-1) ?? prices[0];
  return credits * Math.max(1, Math.floor(longest.upToSeconds / longest.credits));
}
