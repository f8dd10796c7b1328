import { SlidersHorizontal, Trash2 } from 'lucide-react';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { unwrap } from '#client';
import { api, Button, ConfirmDialog, formatSpan, queryClient } from '#ui';
import { refreshBalance } from '../credits/credit-queries.ts';
import { type Pack, packPath, showPack } from './pack-queries.ts';
import { stageName } from './pack-text.ts';
import { SettingsFields } from './settings-fields.tsx';

interface SettingsProps {
  pack: Pack;
  tuned?: ComponentProps<typeof SettingsFields>['tuned'];
  /** Awaited first, so that the edits on their way are carried over too. */
  saved?: () => Promise<unknown>;
}

function SettingsDialog({ pack, tuned, saved, onClose }: SettingsProps & { onClose: () => void }): ReactNode {
  const [settings, setSettings] = useState(pack.settings);
  const analyse = async (): Promise<void> => {
    await saved?.();
    const request = { ...packPath(pack.pack_id), body: { settings } };
    await showPack(await unwrap(api.POST('/v1/sample-packs/{id}/analyze', request)));
  };
  const timings = pack.timings.map(({ stage, seconds }) => `${stageName(stage).toLowerCase()} ${formatSpan(seconds)}`);
  return (
    <ConfirmDialog title="Settings" confirmLabel="Analyse again" onConfirm={analyse} onClose={onClose}>
      <SettingsFields settings={settings} tuned={tuned} onChange={setSettings} />
      <p className="soft small">
        Free: the song is not separated again. Locked samples stay exactly as they are, and your other edits follow
        their hits.
      </p>
      {timings.length > 0 && <p className="soft small">Last time: {timings.join(', ')}.</p>}
    </ConfirmDialog>
  );
}

export function SettingsButton({ children = 'Settings', ...props }: SettingsProps & { children?: string }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button icon={SlidersHorizontal} onClick={() => setOpen(true)}>
        {children}
      </Button>
      {open && <SettingsDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

export function DeletePackButton({ pack }: { pack: Pack }): ReactNode {
  const [asking, setAsking] = useState(false);
  const navigate = useNavigate();
  const remove = async (): Promise<void> => {
    await unwrap(api.DELETE('/v1/sample-packs/{id}', packPath(pack.pack_id)));
    queryClient.removeQueries({ type: 'inactive' });
    refreshBalance();
    await navigate('/sample-packs', { replace: true });
  };
  return (
    <>
      <Button icon={Trash2} aria-label="Delete this pack" onClick={() => setAsking(true)} />
      {asking && (
        <ConfirmDialog
          title="Delete this pack?"
          confirmLabel="Delete for good"
          danger
          onConfirm={remove}
          onClose={() => setAsking(false)}
        >
          <p>
            Its samples, edits and exports are removed, and cannot be brought back. <strong>{pack.filename}</strong> and
            its stems stay in your library.
          </p>
        </ConfirmDialog>
      )}
    </>
  );
}
