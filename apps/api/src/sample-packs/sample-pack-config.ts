import { positiveInteger } from '#platform';

export const samplePackConfigShape = {
  PACK_MAX_DURATION_SECONDS: positiveInteger()
    .default(1200)
    .describe('Longest audio that a sample pack is made from, on any plan.'),
  PACK_MAX_UNFINISHED: positiveInteger().default(3).describe('Sample packs that one user can have queued or running.'),
};
