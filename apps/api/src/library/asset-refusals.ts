import { StemhouseError } from '#domain';
import type { MediaAsset } from '#platform';

/** For an asset whose probe has not ended, or has rejected it. */
export function assetNotReady({ errorMessage }: Pick<MediaAsset, 'errorMessage'>, name = 'This file'): StemhouseError {
  const reason = errorMessage ? `was rejected: ${errorMessage}` : 'is still being probed.';
  return new StemhouseError('invalid_state', `${name} ${reason}`);
}

export function assetExpired(name = 'This file'): StemhouseError {
  return new StemhouseError('expired', `${name} has passed its retention date. Upload it again.`);
}
