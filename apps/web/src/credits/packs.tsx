import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, Button, ErrorNotice, formatMoney, formatSpan, Loaded, Notice, plural, useOperatorLinks } from '#ui';
import { OutsideLink } from '../shell/operator-links.tsx';
import { usePacks, usePricing } from './credit-queries.ts';
import './credits.css';

const PACK_COLOURS = ['other', 'bass', 'vocals', 'drums'];

interface PackCardsProps {
  offer: Schemas['CreditPacks'];
  action?: (pack: Schemas['CreditPack']) => ReactNode;
}

export function PackCards({ offer: { packs, currency }, action }: PackCardsProps): ReactNode {
  const song = usePricing().data?.tiers.at(-1);
  return (
    <ul className="packs">
      {packs.map((pack, index) => (
        <li key={pack.id} className="card stack" data-stem={PACK_COLOURS[index % PACK_COLOURS.length]}>
          <h3 className="stem-name">{pack.name}</h3>
          <div>
            <p className="figure">{formatMoney(pack.amount_cents, currency)}</p>
            <strong>{plural(pack.credits, 'credit')}</strong>
            {song && pack.credits >= song.credits && (
              <p className="soft small">
                {plural(Math.floor(pack.credits / song.credits), 'song')} of up to {formatSpan(song.up_to_seconds)}, at
                about {formatMoney(Math.round((pack.amount_cents / pack.credits) * song.credits), currency)} each
              </p>
            )}
          </div>
          {action?.(pack)}
        </li>
      ))}
    </ul>
  );
}

/** The packs on sale. Checkout comes back to the page that shows them, which must render `CheckoutResult`. */
export function Packs(): ReactNode {
  const { terms_url } = useOperatorLinks();
  const checkout = useMutation({
    async mutationFn(pack_id: string) {
      const body = { pack_id, return_path: location.pathname };
      location.assign((await unwrap(api.POST('/v1/billing/checkout-session', { body }))).url);
    },
  });
  const buyButton = ({ id, name }: Schemas['CreditPack']): ReactNode => (
    <Button
      variant="primary"
      busy={checkout.isPending && checkout.variables === id}
      onClick={() => checkout.mutate(id)}
    >
      Buy {name}
    </Button>
  );
  return (
    <Loaded query={usePacks()} rows={2}>
      {(offer) =>
        offer.checkout_mode === 'not_configured' ? (
          <Notice>Credits are not on sale here. Ask whoever runs this service for more.</Notice>
        ) : (
          <>
            <PackCards offer={offer} action={buyButton} />
            <ErrorNotice error={checkout.error} />
            {terms_url && (
              <p className="soft small">
                Purchases are subject to the <OutsideLink href={terms_url}>terms of service</OutsideLink>.
              </p>
            )}
            {offer.checkout_mode !== 'live' && (
              <p className="soft small">This is a test checkout. No money changes hands.</p>
            )}
          </>
        )
      }
    </Loaded>
  );
}
