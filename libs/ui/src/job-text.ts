import type { JobSummary } from '#client';
import { capitalise } from './format.ts';

/** Such as `4 stems · Balanced · WAV`. */
export function describeConfig({ stems, single_stem, quality, format }: JobSummary['config']): string {
  const parts = single_stem ? `${capitalise(single_stem)} only` : `${stems} stems`;
  return `${parts} · ${capitalise(quality)} · ${format.toUpperCase()}`;
}
