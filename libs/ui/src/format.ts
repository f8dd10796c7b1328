/** The text is in English, so numbers and dates are too, in the reader's own variety of it where there is one. */
const LOCALE = globalThis.navigator.languages.find((language) => language.startsWith('en')) ?? 'en';
const DAY_MS = 86_400_000;

export const formatCount = (count: number): string => count.toLocaleString(LOCALE);

export const plural = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${Math.abs(count) === 1 ? '' : 's'}`;

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1).replaceAll('_', ' ');

/** A place in a recording, such as 3:07 or 1:02:09. */
export function formatClock(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const pad = (part: number): string => String(part).padStart(2, '0');
  const minutes = Math.floor(whole / 60);
  return `${minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes % 60)}`}:${pad(whole % 60)}`;
}

/** A place in the audio, such as 1:23 or 1:23.45. */
export function formatMoment(seconds: number): string {
  const hundredths = Math.round(seconds * 100);
  return formatClock(hundredths / 100) + String((hundredths % 100) / 100).slice(1);
}

const roundToTenth = (value: number): string => formatCount(Math.round(value * 10) / 10);

/** A length of time, such as 45 s, 2.5 min or 2 h. */
export function formatSpan(seconds: number): string {
  if (seconds < 60) return `${roundToTenth(seconds)}\u00a0s`;
  return seconds < 3600 ? `${roundToTenth(seconds / 60)}\u00a0min` : `${roundToTenth(seconds / 3600)}\u00a0h`;
}

/** In powers of 1,024, as the plans' limits are. */
export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${roundToTenth(bytes / 1024 ** power)}\u00a0${units[power] ?? ''}`;
}

const moneyFormat = (currency: string): Intl.NumberFormat =>
  new Intl.NumberFormat(LOCALE, { style: 'currency', currency, trailingZeroDisplay: 'stripIfInteger' });

/** 100 for the dollar, 1 for the yen. */
export const minorUnitsPerMajor = (currency: string): number =>
  10 ** (moneyFormat(currency).resolvedOptions().maximumFractionDigits ?? 2);

export const formatMoney = (minorUnits: number, currency: string): string =>
  moneyFormat(currency).format(minorUnits / minorUnitsPerMajor(currency));

export const formatDate = (date: string, options: Intl.DateTimeFormatOptions = { dateStyle: 'medium' }): string =>
  new Date(date).toLocaleString(LOCALE, options);

export const formatDateTime = (date: string): string =>
  formatDate(date, { dateStyle: 'medium', timeStyle: 'short' }).replace(/ (?=[ap]m$)/i, '\u00a0');

export const daysUntil = (date: string): number => (Date.parse(date) - Date.now()) / DAY_MS;
