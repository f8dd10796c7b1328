import * as fc from 'fast-check';
import { parsePriceList, priceInCredits } from './pricing.ts';

const prices = parsePriceList('30:1,120:2,300:4');
const ONE_SAMPLE = 1 / 44100;

describe('priceInCredits', () => {
  it.each([
    [ONE_SAMPLE, 1],
    [30, 1],
    [30 + ONE_SAMPLE, 2],
    [120, 2],
    [120 + ONE_SAMPLE, 4],
    [300, 4],
    [300 + ONE_SAMPLE, 8],
    [600, 8],
    [601, 12],
    [7200, 96],
  ])('charges %d s at %d credits', (seconds, credits) => {
    expect(priceInCredits(prices, seconds, 1)).toBe(credits);
  });

  it('is a whole number that never falls with length and multiplies by passes', () => {
    const seconds = fc.double({ min: ONE_SAMPLE, max: 7200, noNaN: true });
    fc.assert(
      fc.property(seconds, seconds, fc.integer({ min: 1, max: 8 }), (length, extra, passes) => {
        const price = priceInCredits(prices, length, 1);
        expect(Number.isInteger(price) && price >= 1).toBe(true);
        expect(priceInCredits(prices, length + extra, 1)).toBeGreaterThanOrEqual(price);
        expect(priceInCredits(prices, length, passes)).toBe(price * passes);
      }),
      { seed: 1 },
    );
  });
});

describe('parsePriceList', () => {
  it('allows spaces', () => {
    expect(parsePriceList(' 60 : 1, 600:5')).toEqual([
      { upToSeconds: 60, credits: 1 },
      { upToSeconds: 600, credits: 5 },
    ]);
  });

  it.each(['', '30', '30:0', '30:1.5', '30:1,', '120:1,30:2', '30:2,120:1', '30:1;120:2'])('refuses %j', (text) => {
    expect(parsePriceList(text)).toBeUndefined();
  });
});
