import { type Plan, StemhouseError } from '#domain';
import { limitsOf, type PlatformConfig } from '#platform';

const MEBIBYTE = 1024 * 1024;

/** Throws for a size that the plan does not allow. */
export function assertSizeAllowed(sizeBytes: number, plan: Plan, config: PlatformConfig): void {
  if (sizeBytes === 0) throw new StemhouseError('empty_file', 'The file is empty.');
  const { maxUploadBytes } = limitsOf(plan, config);
  if (sizeBytes > maxUploadBytes) {
    const limit = `${Number((maxUploadBytes / MEBIBYTE).toFixed(1))} MB (${maxUploadBytes.toLocaleString('en')} bytes)`;
    throw new StemhouseError('file_too_large', `The file is too large: the ${plan} plan takes up to ${limit}.`);
  }
}
