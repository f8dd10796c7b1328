import { z } from 'zod';
import { type PageQuery, pageQuerySchema } from '../http/pagination.ts';
import { userText } from '../http/parameters.ts';

export const userRefSchema = z.object({ id: z.uuid(), email: z.string().nullable() }).meta({ id: 'UserRef' });

export const USER_REF = { select: { id: true, email: true } } as const;

export const reasonSchema = userText(500)
  .trim()
  .min(1, 'Give a reason')
  .describe('Why, for the audit log. The customer does not see it.');

export const reasonOnlySchema = z.strictObject({ reason: reasonSchema });

export type ReasonDto = z.infer<typeof reasonOnlySchema>;

export type SearchQuery = PageQuery & { search?: string | undefined };

export const searchQuerySchema = (description: string): z.ZodType<SearchQuery> =>
  pageQuerySchema.extend({ search: userText(200).trim().optional().describe(description) });
