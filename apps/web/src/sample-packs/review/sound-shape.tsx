import { memo, type ReactNode } from 'react';
import type { Channels } from '../sound/pcm.ts';

/** The outline of a short sound, scaled to fill its box. */
export const SoundShape = memo(function SoundShape({
  audio,
  columns,
}: {
  audio: Channels | undefined;
  columns: number;
}): ReactNode {
  const frames = audio?.[0]?.length ?? 0;
  const levels = Array.from({ length: columns }, (_, column) => {
    const [from, to] = [Math.floor((column * frames) / columns), Math.ceil(((column + 1) * frames) / columns)];
    const loudest = (samples: Float32Array): number =>
      samples.subarray(from, to).reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    return Math.max(0, ...(audio ?? []).map(loudest));
  });
  const scale = 48 / (Math.max(...levels) || 1);
  const edge = (side: number): string[] =>
    levels.map((level, x) => `${x} ${(50 + side * (level * scale + 0.7)).toFixed(1)}`);
  return (
    <svg className="sound-shape" viewBox={`0 0 ${columns - 1} 100`} preserveAspectRatio="none" aria-hidden>
      <path d={`M${[...edge(-1), ...edge(1).reverse()].join('L')}z`} />
    </svg>
  );
});
