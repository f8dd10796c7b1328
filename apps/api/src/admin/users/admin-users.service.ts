import { Injectable } from '@nestjs/common';
import { notFound } from '#domain';
import { Database, type Prisma } from '#platform';
import { newestFirst, type Page, toPage } from '../../http/pagination.ts';
import { containing, isUuid } from '../../http/parameters.ts';
import type { AdminUserDto, AdminUsersQuery } from './admin-user.dto.ts';

const FIGURES = { account: true, _count: { select: { jobs: true } } } as const;

function matching(search: string | undefined): Prisma.UserWhereInput[] | undefined {
  if (!search) return undefined;
  return isUuid(search) ? [{ id: search }] : [{ email: containing(search) }, { name: containing(search) }];
}

function present(user: Prisma.UserGetPayload<{ include: typeof FIGURES }>): AdminUserDto {
  return {
    id: user.id,
    email: user.email,
    email_verified: user.emailVerified,
    name: user.name,
    plan: user.plan,
    plan_set_by_hand: user.planSetByHand,
    balance: user.account?.balance ?? 0,
    job_count: user._count.jobs,
    created_at: user.createdAt.toISOString(),
    deleted_at: user.deletedAt?.toISOString() ?? null,
    suspended_at: user.suspendedAt?.toISOString() ?? null,
  };
}

@Injectable()
export class AdminUsersService {
  constructor(private readonly database: Database) {}

  async list(query: AdminUsersQuery): Promise<Page<AdminUserDto>> {
    const page = newestFirst(query, { OR: matching(query.search), suspendedAt: query.status && { not: null } });
    return toPage(await this.database.client.user.findMany({ ...page, include: FIGURES }), query, present);
  }

  async get(id: string): Promise<AdminUserDto> {
    const user = await this.database.client.user.findUnique({ where: { id }, include: FIGURES });
    if (!user) throw notFound('user');
    return present(user);
  }
}
