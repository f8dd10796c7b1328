import { StemhouseError } from '../errors.ts';

/** Each pattern takes a format's name as an option's value, and as the extension of a file. */
const PROPRIETARY_FORMATS: [name: string, pattern: RegExp][] = [
  ['CAVS ENGLISH.inx', /(^|\.)inx$|^cavs(-?inx)?$/i],
  ['MCG', /(^|\.|^mp3[+-]?)mcg$/i],
  ['SuperCDG', /(^|\.)(super[ -]?cd\+?g|scdg)$/i],
  ['Neo+G', /(^|\.)(neo(\+|-|plus)?g|ncg)$/i],
];

export function proprietaryRefusal(valueOrFileName: string): StemhouseError | undefined {
  const name = PROPRIETARY_FORMATS.find(([, pattern]) => pattern.test(valueOrFileName))?.[0];
  if (name === undefined) return undefined;
  return new StemhouseError('unsupported_media', `${name} is not supported: its layout has not been published.`);
}
