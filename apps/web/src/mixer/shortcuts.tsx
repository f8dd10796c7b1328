import type { ReactNode } from 'react';
import { hasCommandKey, KeyboardShortcuts, type ShortcutHelp } from '../shell/keyboard-shortcuts.tsx';
import { channelOf, SPEED_PERCENT } from './mix-settings.ts';
import type { MixerControls } from './use-mixer.ts';

const SKIP_SECONDS = 5;

const HELP: ShortcutHelp = [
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

export function Shortcuts({ mixer }: { mixer: MixerControls }): ReactNode {
  return (
    <KeyboardShortcuts
      help={HELP}
      actionFor={(event) => (hasCommandKey(event) ? undefined : actionFor(event, mixer))}
    />
  );
}
