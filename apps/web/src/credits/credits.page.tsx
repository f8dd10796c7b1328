import type { ReactNode } from 'react';
import { unwrap } from '#client';
import { api, Empty, LedgerTable, Notice, Page, Paged, plural, Section } from '#ui';
import { CheckoutResult } from './checkout-result.tsx';
import { useBalance } from './credit-queries.ts';
import { Packs } from './packs.tsx';
import { PriceList } from './price-list.tsx';
import { Purchases } from './purchases.tsx';
import { SignupNotice } from './signup-notice.tsx';

export function CreditsPage(): ReactNode {
  const balance = useBalance();
  return (
    <Page
      title="Credits"
      lead={
        balance === undefined ? (
          '\u00a0'
        ) : (
          <>
            You have <strong>{plural(balance, 'credit')}</strong>.
          </>
        )
      }
    >
      <CheckoutResult />
      <SignupNotice />
      {balance !== undefined && balance < 0 && (
        <Notice tone="warn">
          A payment was reversed after its credits were spent. New jobs can start once the balance covers them.
        </Notice>
      )}
      <Section title="Top up">
        <Packs />
      </Section>
      <Section title="What a separation costs">
        <PriceList />
      </Section>
      <Purchases />
      <Section title="History">
        <Paged
          queryKey={['ledger']}
          fetchPage={(cursor) => unwrap(api.GET('/v1/me/credits/ledger', { params: { query: { cursor } } }))}
          empty={<Empty title="Nothing yet">Purchases, charges and refunds appear here.</Empty>}
        >
          {(entries) => <LedgerTable entries={entries} />}
        </Paged>
      </Section>
    </Page>
  );
}
