import type { ReactNode } from 'react';
import { Facts, formatSpan, Loaded, plural } from '#ui';
import { usePricing } from './credit-queries.ts';

export function PriceList(): ReactNode {
  return (
    <Loaded query={usePricing()} rows={1}>
      {({ tiers }) => {
        const facts = Object.fromEntries(
          tiers.map(({ up_to_seconds, credits }) => [`Up to ${formatSpan(up_to_seconds)}`, plural(credits, 'credit')]),
        );
        const last = tiers.at(-1);
        const longer = last && `${last.credits} per ${formatSpan(last.up_to_seconds)} started`;
        return (
          <div className="card stack price-list">
            <Facts facts={{ ...facts, Longer: longer }} />
            <p className="soft small">
              Best quality costs double. A job that fails or is cancelled is refunded in full. Credits never expire.
            </p>
          </div>
        );
      }}
    </Loaded>
  );
}
