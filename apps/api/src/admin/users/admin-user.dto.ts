import { z } from 'zod';
import { PLANS } from '#domain';
import { pageQuerySchema } from '../../http/pagination.ts';
import { timestamp, userText } from '../../http/parameters.ts';

export const adminUserSchema = z
  .object({
    id: z.uuid(),
    email: z.string().nullable(),
    email_verified: z.boolean(),
    name: z.string().nullable(),
    plan: z.enum(PLANS),
    plan_set_by_hand: z.boolean().describe('False while the purchases decide the plan.'),
    balance: z.int(),
    job_count: z.int(),
    created_at: timestamp(),
    deleted_at: timestamp().nullable(),
    suspended_at: timestamp().nullable(),
  })
  .meta({ id: 'AdminUser' });

export const adminUsersQuerySchema = pageQuerySchema.extend({
  search: userText(200).trim().optional().describe('A user id, or part of an email or a name.'),
  status: z.enum(['suspended']).optional().describe('Only suspended users.'),
});

export type AdminUserDto = z.infer<typeof adminUserSchema>;
export type AdminUsersQuery = z.infer<typeof adminUsersQuerySchema>;
