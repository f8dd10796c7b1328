import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useNavigate } from 'react-router';
import { LogoMark, useProfile } from '#ui';
import { useDraftStore } from './use-drafts.ts';

const PAGES_WITH_DRAFTS = ['/', '/sample-packs'];

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** Makes the whole window a target for files. */
export function DropAnywhere(): ReactNode {
  const store = useDraftStore();
  const { limits } = useProfile();
  const navigate = useNavigate();
  // Entering a child fires before leaving its parent, so the drag is over the window while this is above zero.
  const [depth, setDepth] = useState(0);

  const handle = useEffectEvent((event: DragEvent) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    if (event.type === 'dragenter') setDepth((old) => old + 1);
    if (event.type === 'dragleave') setDepth((old) => Math.max(0, old - 1));
    if (event.type !== 'drop') return;
    setDepth(0);
    // That page takes its drops itself, folders included.
    if (location.pathname === '/karaoke') return;
    store.addFiles(event.dataTransfer?.files ?? [], limits);
    if (!PAGES_WITH_DRAFTS.includes(location.pathname)) void navigate('/');
  });

  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, (event) => handle(event), { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);

  if (depth === 0) return null;
  return (
    <div className="drop-veil" role="status">
      <LogoMark moving />
      Drop to add
    </div>
  );
}
