import { useEffect, useEffectEvent, useSyncExternalStore } from 'react';
import type { PackPlayer } from './pack-player.ts';

/** Calls `show` with the position on every frame while playing, and after every render, without rendering again. */
export function usePosition(player: PackPlayer, show: (seconds: number, playing: boolean) => void): void {
  const { playing } = useSyncExternalStore(player.subscribe, player.state);
  const update = useEffectEvent(() => show(player.positionSeconds, playing));
  useEffect(() => {
    if (!playing) update();
  });
  useEffect(() => {
    if (!playing) return;
    let frame = requestAnimationFrame(function next() {
      frame = requestAnimationFrame(next);
      update();
    });
    return () => cancelAnimationFrame(frame);
  }, [playing]);
}
