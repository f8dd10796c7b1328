export interface PriceTier {
  upToSeconds: number;
  credits: number;
}

/** Tiers in rising order. Past the last one, its price applies again for each such length started. */
export type PriceList = readonly [PriceTier, ...PriceTier[]];

/** Reads `30:1,120:2,300:4`. Returns undefined unless lengths rise and prices never fall. */
export function parsePriceList(text: string): PriceList | undefined {
  const tiers: PriceTier[] = [];
  for (const part of text.split(',')) {
    const match = /^\s*([1-9]\d{0,5})\s*:\s*([1-9]\d{0,3})\s*$/.exec(part);
    if (!match) return undefined;
    const tier = { upToSeconds: Number(match[1]), credits: Number(match[2]) };
    const previous = tiers.at(-1);
    if (previous && (tier.upToSeconds <= previous.upToSeconds || tier.credits < previous.credits)) return undefined;
    tiers.push(tier);
  }
  const [first, ...rest] = tiers;
  return first && [first, ...rest];
}

export function priceInCredits(prices: PriceList, durationSeconds: number, passes: number): number {
  const tier = prices.find(({ upToSeconds }) => durationSeconds <= upToSeconds);
  if (tier) return tier.credits * passes;
  const last = prices.at(-1) ?? prices[0];
  return Math.ceil(durationSeconds / last.upToSeconds) * last.credits * passes;
}
