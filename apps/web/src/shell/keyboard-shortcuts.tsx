import { Keyboard } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { Button, Dialog, useRemembered } from '#ui';

export type ShortcutHelp = [keys: string[], effect: string][];

export const hasCommandKey = ({ ctrlKey, metaKey }: KeyboardEvent): boolean => ctrlKey || metaKey;

/** A control keeps its own keys: arrows on a slider, and arrows or Space on anything that was reached by keyboard. */
function belongsToControl({ key, target }: KeyboardEvent, focusedByPointer: boolean): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog')) return true;
  if (key.startsWith('Arrow')) return target.matches(focusedByPointer ? '[type=range]' : 'input');
  return key === ' ' && target.matches('button, [type=checkbox]') && !focusedByPointer;
}

interface KeyboardShortcutsProps {
  help: ShortcutHelp;
  actionFor: (event: KeyboardEvent) => (() => void) | undefined;
}

/** Listens for a page's shortcuts, and shows the button that lists them or switches them off. */
export function KeyboardShortcuts({ help, actionFor }: KeyboardShortcutsProps): ReactNode {
  const [open, setOpen] = useState(false);
  const [{ enabled }, setPreference] = useRemembered('shortcuts', { enabled: true });

  const handle = useEffectEvent((event: KeyboardEvent, focusedByPointer: boolean) => {
    if (!enabled || event.altKey || belongsToControl(event, focusedByPointer)) return;
    const action = event.key === '?' ? () => setOpen(true) : actionFor(event);
    if (!action) return;
    event.preventDefault();
    if (!event.repeat || event.key.startsWith('Arrow')) action();
  });
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    let focusedByPointer = false;
    addEventListener('pointerdown', () => (focusedByPointer = true), { signal });
    addEventListener(
      'keydown',
      (event) => {
        if (event.key === 'Tab') focusedByPointer = false;
        handle(event, focusedByPointer);
      },
      { signal },
    );
    return () => listening.abort();
  }, []);

  return (
    <>
      <Button
        className="shortcuts-button"
        variant="quiet"
        icon={Keyboard}
        aria-label="Keyboard shortcuts"
        onClick={() => setOpen(true)}
      />
      {open && (
        <Dialog title="Keyboard shortcuts" onClose={() => setOpen(false)}>
          <dl className="shortcuts">
            {help.map(([keys, effect]) => (
              <div key={effect} className="row spread">
                <dt>{effect}</dt>
                <dd className="row">
                  {keys.map((key) => (
                    <kbd key={key}>{key}</kbd>
                  ))}
                </dd>
              </div>
            ))}
          </dl>
          <label className="row">
            <input type="checkbox" checked={enabled} onChange={() => setPreference({ enabled: !enabled })} />
            Use these shortcuts
          </label>
        </Dialog>
      )}
    </>
  );
}
