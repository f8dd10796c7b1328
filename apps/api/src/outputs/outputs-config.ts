import { z } from 'zod';

const seconds = (): z.ZodCoercedNumber => z.coerce.number().int().min(0);

export const outputsConfigShape = {
  FREE_DAILY_PARTIAL_SECONDS: seconds()
    .default(300)
    .describe('Audio each day that a free user may hear of jobs that are running or end refunded. 0 allows none.'),
  PAID_DAILY_PARTIAL_SECONDS: seconds().default(1200).describe('The same for a paid user.'),
};
