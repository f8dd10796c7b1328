import * as fc from 'fast-check';
import { creditsClawedBack, laterStatus, PURCHASE_STATUSES, totalsOf } from './purchases.ts';

const seeded = { seed: 4, numRuns: 500 };
const credits = fc.integer({ min: 1, max: 999_999 });
const cents = fc.integer({ min: 1, max: 99_999_999 });
const payment = (amountCents) => ({ kind: 'payment', amountCents });
const refund = (amount) => ({ kind: 'refund', amountCents: -amount });

describe('creditsClawedBack', () => {
  it('stays within one credit below the exact share, and ends at the whole grant, for any split', () => {
    const property = fc.property(credits, fc.array(cents, { minLength: 1 }), (granted, parts) => {
      const paid = parts.reduce((sum, part) => sum + part);
      const movements = [payment(paid)];
      let returned = 0n;
      for (const part of parts) {
        movements.push(refund(part));
        returned += BigInt(part);
        const shortfall = BigInt(granted) * returned - BigInt(creditsClawedBack(granted, movements)) * BigInt(paid);
        expect(shortfall >= 0n && shortfall < BigInt(paid)).toBe(true);
      }
      expect(creditsClawedBack(granted, movements)).toBe(granted);
    });
    fc.assert(property, seeded);
  });

  it('never exceeds the grant, and a won dispute leaves just the refund', () => {
    const property = fc.property(credits, cents, cents, cents, (granted, paid, refunded, disputed) => {
      const before = [payment(paid), refund(Math.min(refunded, paid))];
      const during = [...before, { kind: 'dispute', amountCents: -disputed }];
      const after = [...during, { kind: 'dispute_reversal', amountCents: disputed }];
      expect(creditsClawedBack(granted, during)).toBeLessThanOrEqual(granted);
      expect(creditsClawedBack(granted, after)).toBe(creditsClawedBack(granted, before));
    });
    fc.assert(property, seeded);
  });

  it('gives no extra credits when a dispute returns more than it took', () => {
    const dispute = [
      { kind: 'dispute', amountCents: -500 },
      { kind: 'dispute_reversal', amountCents: 750 },
    ];
    expect(creditsClawedBack(40, [payment(500), refund(250), ...dispute])).toBe(20);
  });

  it('is zero before any payment', () => {
    expect([creditsClawedBack(40, []), totalsOf([]).keptCents]).toEqual([0, 0]);
  });
});

it('lets nothing undo a payment, and nothing reopen a checkout', () => {
  for (const status of PURCHASE_STATUSES) {
    expect([laterStatus('paid', status), laterStatus(status, 'paid')]).toEqual(['paid', 'paid']);
    expect(laterStatus(status, 'open')).toBe(status);
  }
  expect(laterStatus('failed', 'processing')).toBe('failed');
});
