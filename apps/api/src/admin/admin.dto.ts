import { z } from 'zod';
import { userText } from '../http/parameters.ts';

export const userRefSchema = z.object({ id: z.uuid(), email: z.string().nullable() }).meta({ id: 'UserRef' });

export const USER_REF = { select: { id: true, email: true } } as const;

export const reasonSchema = userText(500)
  .trim()
  .min(1, 'Give a reason')
  .describe('Why, for the audit log. The customer does not see it.');
