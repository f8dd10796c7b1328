import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { AudioSelection } from '#domain';
import { Button } from '#ui';
import { useDraftStore } from '../uploads/use-drafts.ts';
import { useAsset } from './use-asset.ts';

interface RunAgainProps {
  assetId: string;
  selection?: AudioSelection;
  variant?: 'primary';
  children?: ReactNode;
}

/** Takes a file back to the options and the price. It is absent once the original has expired. */
export function RunAgainButton({ assetId, selection, variant, children = 'Run again' }: RunAgainProps): ReactNode {
  const { data: asset } = useAsset(assetId);
  const store = useDraftStore();
  const navigate = useNavigate();
  if (asset?.status !== 'ready' || asset.expired) return null;
  const runAgain = (): void => {
    store.addAsset(asset, selection);
    void navigate('/');
  };
  return (
    <Button variant={variant} icon={RotateCw} onClick={runAgain}>
      {children}
    </Button>
  );
}
