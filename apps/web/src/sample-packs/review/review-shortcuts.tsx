import type { ReactNode } from 'react';
import { hasCommandKey, KeyboardShortcuts, type ShortcutHelp } from '../../shell/keyboard-shortcuts.tsx';
import {
  drawAnother,
  keepAsSample,
  toggleAccepted,
  toggleFavorite,
  toggleLocked,
  toggleSuppressed,
} from './commands.ts';
import { padAt } from './pad-keys.ts';
import { sourcesOf } from './review-transport.tsx';
import type { Review } from './use-review.ts';

const HELP: ShortcutHelp = [
  [['1', '…', '0', 'Q', '…', 'P'], 'Play the samples'],
  [['Space'], 'Play or pause'],
  [['C'], 'Compare song, drums and rebuild'],
  [['←', '→'], 'The hit before or after'],
  [['H'], 'Hear the hit again'],
  [['J'], 'Go to the review queue'],
  [['A'], 'Accept the hit'],
  [['S'], 'Suppress or restore it'],
  [['M'], 'Move it to another cluster'],
  [['K'], 'Keep it as the sample'],
  [['N'], 'Add a hit at the cursor'],
  [['D'], 'Draw another candidate'],
  [['F'], 'Favourite'],
  [['L'], 'Lock or unlock'],
  [['−', '+'], 'Zoom out or in'],
  [['Ctrl', 'Z'], 'Undo, or redo with Shift'],
];

function actionFor(event: KeyboardEvent, review: Review): (() => void) | undefined {
  const { session, player, viewport, kit, hit, cluster } = review;
  const key = event.key.toLowerCase();
  if (hasCommandKey(event)) {
    const type = key === 'y' || event.shiftKey ? 'redo' : 'undo';
    return key === 'z' || key === 'y' ? () => session.apply({ type }) : undefined;
  }
  const zoomIn = (): void => viewport.zoom(2, player.positionSeconds);
  const actions: Record<string, () => void> = {
    ' ': () => player.toggle(),
    c() {
      const sources = sourcesOf(review).map(({ value }) => value);
      player.listenTo(sources[(sources.indexOf(player.state().source) + 1) % sources.length] ?? 'drums');
    },
    arrowleft: () => review.stepHit(-1),
    arrowright: () => review.stepHit(1),
    h: () => hit && review.hearHit(hit),
    j: () => review.showPanel('queue'),
    a: () => toggleAccepted(review),
    s: () => toggleSuppressed(review),
    m: () => hit && review.choose('move'),
    k: () => keepAsSample(review),
    n: () => review.choose('add'),
    d: () => drawAnother(review),
    f: () => toggleFavorite(review, cluster),
    l: () => toggleLocked(review, cluster),
    '-': () => viewport.zoom(0.5, player.positionSeconds),
    '+': zoomIn,
    '=': zoomIn,
  };
  const pad = padAt(kit, event);
  return actions[key] ?? (pad && (() => review.strikePad(pad)));
}

export function ReviewShortcuts({ review }: { review: Review }): ReactNode {
  return <KeyboardShortcuts help={HELP} actionFor={(event) => actionFor(event, review)} />;
}
