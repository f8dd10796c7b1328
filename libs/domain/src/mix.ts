import { z } from 'zod';

export const mixGainsSchema = z
  .record(z.string().regex(/^[a-z0-9_]{1,64}$/), z.number().min(0).max(4))
  .describe('Linear gain by stem name: 1 leaves a stem as it is. Stems not named are left out.');

export type MixGains = z.infer<typeof mixGainsSchema>;
