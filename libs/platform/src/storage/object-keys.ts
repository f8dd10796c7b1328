// Keys hold ids only. What users call their files appears in download headers, never in the bucket.

export const originalPrefix = (assetId: string): string => `originals/${assetId}/`;

export const originalKey = (assetId: string): string => `${originalPrefix(assetId)}source`;

/** The one key that this prefix can hold, if it is an original's. */
export function soleKeyUnder(prefix: string): string | undefined {
  const [, assetId = ''] = prefix.split('/');
  return prefix === originalPrefix(assetId) ? originalKey(assetId) : undefined;
}

export const jobPrefix = (jobId: string): string => `outputs/${jobId}/`;

export const mixPrefix = (jobId: string, mixId: string): string => `${jobPrefix(jobId)}mixes/${mixId}/`;

export const packPrefix = (packId: string): string => `outputs/${packId}/`;

export const packTaskPrefix = (packId: string, taskId: string): string => `${packPrefix(packId)}${taskId}/`;

export const exportPrefix = (exportId: string): string => `outputs/${exportId}/`;

export const attemptPrefix = (taskPrefix: string, attempt: number): string => `${taskPrefix}attempt-${attempt}/`;
