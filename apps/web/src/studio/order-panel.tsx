import { type ReactNode, useState } from 'react';
import { Button, describeError, Dialog, ErrorNotice, Notice, plural } from '#ui';
import { useBalance } from '../credits/credit-queries.ts';
import { Packs } from '../credits/packs.tsx';
import { type Draft, isUploading } from '../uploads/draft-store.ts';
import { JobOptionFields } from './job-options.tsx';
import { useJobOptions } from './use-job-options.ts';
import { useOrder } from './use-order.ts';

export function OrderPanel({ drafts }: { drafts: Draft[] }): ReactNode {
  const options = useJobOptions();
  const [buying, setBuying] = useState(false);
  const order = useOrder(drafts, options.config);
  const balance = useBalance();
  const { credits, fileCount } = order;
  const shortfall = credits === undefined || balance === undefined || order.starting ? 0 : credits - balance;
  const uploading = drafts.filter(isUploading).length;

  return (
    <section className="card order stack" aria-label="Options and price">
      <JobOptionFields state={options} />
      {order.refusals.map(({ draft, error }) => (
        <Notice key={draft.id} tone="bad">
          <strong>{draft.filename}</strong>: {describeError(error)}
        </Notice>
      ))}
      <div className="price" aria-live="polite">
        <div className="row spread">
          <span className="eyebrow">Price</span>
          <strong className="number">{credits === undefined ? '–' : plural(credits, 'credit')}</strong>
        </div>
        <p className="soft small">
          {balance !== undefined && `You have ${plural(balance, 'credit')}. `}
          {uploading > 0 && `${plural(uploading, 'file')} still uploading.`}
        </p>
      </div>
      {order.waitingForPlace && (
        <Notice>Your plan runs only so many jobs at once. Stay on this page, and the rest start in turn.</Notice>
      )}
      {shortfall > 0 ? (
        <>
          <Notice tone="warn">You need {plural(shortfall, 'more credit')}.</Notice>
          <Button variant="primary" large onClick={() => setBuying(true)}>
            Buy credits
          </Button>
        </>
      ) : (
        <>
          <ErrorNotice error={order.error} />
          <Button
            variant="primary"
            large
            disabled={credits === undefined && !order.starting}
            busy={order.starting}
            onClick={order.start}
          >
            {fileCount > 1 ? `Separate ${fileCount} files` : 'Separate'}
          </Button>
        </>
      )}
      {buying && (
        <Dialog title="Buy credits" wide onClose={() => setBuying(false)}>
          <p className="soft">Your files and options will be waiting here when you come back.</p>
          <Packs />
        </Dialog>
      )}
    </section>
  );
}
