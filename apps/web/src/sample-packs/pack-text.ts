import { formatClock, plural } from '#ui';
import type { PackSummary } from './pack-queries.ts';

type Facts = Pick<PackSummary, 'duration_seconds' | 'bpm' | 'hit_count' | 'sample_count'>;

/** Such as `3:21 · 104 BPM · 612 hits · 7 samples`. */
export function describePack({ duration_seconds, bpm, hit_count, sample_count }: Facts): string {
  const facts = [
    formatClock(duration_seconds),
    bpm !== null && `${Math.round(bpm)} BPM`,
    hit_count !== null && (hit_count > 0 ? plural(hit_count, 'hit') : 'No hits'),
    sample_count && plural(sample_count, 'sample'),
  ];
  return facts.filter(Boolean).join(' · ');
}

/** Such as `1:07.250`. */
export function formatMoment(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  return `${formatClock(milliseconds / 1000)}.${String(milliseconds % 1000).padStart(3, '0')}`;
}

export const formatMilliseconds = (seconds: number): string => `${Math.round(seconds * 1000)}\u00a0ms`;

export const formatPercent = (fraction: number): string => `${Math.round(fraction * 100)}%`;

const STAGE_NAMES: Record<string, string> = {
  separate: 'Separating the drums',
  prepare: 'Preparing the audio',
  decode: 'Reading the audio',
  onsets: 'Finding hits',
  classify: 'Naming hits',
  cluster: 'Sorting by timbre',
  store: 'Saving',
};

export const stageName = (stage: string): string => STAGE_NAMES[stage] ?? stage;
