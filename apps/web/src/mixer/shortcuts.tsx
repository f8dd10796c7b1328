import { Keyboard } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { Button, Dialog, useRemembered } from '#ui';
import { channelOf, SPEED_PERCENT } from './mix-settings.ts';
import type { MixerControls } from './use-mixer.ts';

const SKIP_SECONDS = 5;

const HELP: [keys: string[], effect: string][] = [
  [['Space'], 'Play or pause'],
  [['←', '→'], `Back or forward ${SKIP_SECONDS} seconds`],
  [['0'], 'Back to the start of the song or loop'],
  [['1', '2', '3', '4'], 'Mute a stem, or solo it with Shift'],
  [['L'], 'Loop on or off'],
  [['I', 'O'], 'Start or end the loop here'],
  [['C'], 'Compare with the original'],
  [['−', '+'], 'Slower or faster'],
  [['D', 'U'], 'Pitch down or up'],
];

function actionFor({ key, code, shiftKey }: KeyboardEvent, mixer: MixerControls): (() => void) | undefined {
  const { settings, positionSeconds } = mixer;
  // By the key's place, because Shift changes its character.
  const stem = mixer.stems[Number(/^Digit(\d)$/.exec(code)?.[1]) - 1];
  if (stem) {
    const { solo, muted } = channelOf(settings, stem);
    return () => mixer.setChannel(stem, shiftKey ? { solo: !solo } : { muted: !muted });
  }
  const faster = (): void => mixer.setSpeed(settings.speedPercent + SPEED_PERCENT.step);
  const actions: Record<string, () => void> = {
    ' ': mixer.togglePlay,
    arrowleft: () => mixer.seek(positionSeconds - SKIP_SECONDS),
    arrowright: () => mixer.seek(positionSeconds + SKIP_SECONDS),
    0: () => mixer.seek(settings.looping ? (settings.section?.startSeconds ?? 0) : 0),
    l: mixer.toggleLoop,
    i: mixer.startLoopHere,
    o: mixer.endLoopHere,
    c: mixer.toggleOriginal,
    '-': () => mixer.setSpeed(settings.speedPercent - SPEED_PERCENT.step),
    '+': faster,
    '=': faster,
    d: () => mixer.setPitch(settings.semitones - 1),
    u: () => mixer.setPitch(settings.semitones + 1),
  };
  return actions[key.toLowerCase()];
}

/** A control keeps its own keys: arrows on a slider, and Space on a button that was reached by keyboard. */
function belongsToControl({ key, target }: KeyboardEvent, focusedByPointer: boolean): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog')) return true;
  if (key.startsWith('Arrow')) return target.matches('input');
  return key === ' ' && target.matches('button') && !focusedByPointer;
}

export function Shortcuts({ mixer }: { mixer: MixerControls }): ReactNode {
  const [open, setOpen] = useState(false);
  const [{ enabled }, setPreference] = useRemembered('shortcuts', { enabled: true });

  const handle = useEffectEvent((event: KeyboardEvent, focusedByPointer: boolean) => {
    if (!enabled || event.ctrlKey || event.metaKey || event.altKey || belongsToControl(event, focusedByPointer)) return;
    const action = event.key === '?' ? () => setOpen(true) : actionFor(event, mixer);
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
            {HELP.map(([keys, effect]) => (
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
