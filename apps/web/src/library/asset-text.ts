import type { Asset } from '#client';
import { daysUntil, formatBytes, formatClock, formatDate, plural } from '#ui';

const EXPIRING_SOON_DAYS = 3;

/** Such as `3:07 · 44.1 kHz · stereo · 31.5 MB`. */
export function describeAudio({ duration_seconds, sample_rate, channels, size_bytes }: Asset): string {
  const parts = [
    duration_seconds !== null && formatClock(duration_seconds),
    sample_rate !== null && `${sample_rate / 1000} kHz`,
    channels !== null && (['mono', 'stereo'][channels - 1] ?? plural(channels, 'channel')),
    formatBytes(size_bytes),
  ];
  return parts.filter(Boolean).join(' · ');
}

/** Such as `until 3 Jan 2027`, or `for 2 more days` when that is soon. */
export function describeRetention(expiresAt: string): string {
  const days = daysUntil(expiresAt);
  if (days >= EXPIRING_SOON_DAYS) return `until ${formatDate(expiresAt)}`;
  return days < 1 ? 'for less than a day' : `for ${plural(Math.floor(days), 'more day')}`;
}
