export interface CreditPack {
  id: string;
  name: string;
  credits: number;
  /** In the currency's smallest unit. */
  amountCents: number;
}

/** Reads `starter:40:500,big-band:400:4000`. Returns undefined if a pack is malformed or an id comes twice. */
export function parseCreditPacks(text: string): CreditPack[] | undefined {
  const packs: CreditPack[] = [];
  for (const part of text.split(',')) {
    // Eight digits are the most that Stripe charges.
    const [, id, credits, cents] =
      /^\s*([a-z][a-z\d-]{0,39})\s*:\s*([1-9]\d{0,5})\s*:\s*([1-9]\d{0,7})\s*$/.exec(part) ?? [];
    if (id === undefined || packs.some((pack) => pack.id === id)) return undefined;
    const name = id.charAt(0).toUpperCase() + id.slice(1).replaceAll('-', ' ');
    packs.push({ id, name, credits: Number(credits), amountCents: Number(cents) });
  }
  return packs;
}
