import { Injectable } from '@nestjs/common';
import { notFound, StemhouseError } from '#domain';
import { Database, setPlanByHand, stopWorkOf, type Transaction, type User, withAccountLock } from '#platform';
import type { Caller } from '../../auth/caller.ts';
import { type AuditRecord, recordAudit } from '../audit/audit-log.ts';
import type { PlanChangeDto, RevocationDto, RevocationResultDto } from './account-controls.dto.ts';

type Audit = (action: AuditRecord['action'], details: AuditRecord['details']) => Promise<void>;

/** What an admin can do to an account. A request that would change nothing succeeds, and is not recorded. */
@Injectable()
export class AccountControlsService {
  constructor(private readonly database: Database) {}

  suspend(admin: Caller, id: string, reason: string): Promise<void> {
    if (id === admin.userId) throw new StemhouseError('invalid_state', 'You cannot suspend your own account.');
    return this.change(admin, id, reason, async (transaction, user, audit) => {
      if (user.suspendedAt) return;
      const stopped = await stopWorkOf(transaction, id);
      await transaction.user.update({ where: { id }, data: { suspendedAt: new Date() } });
      await audit('user.suspend', { stopped });
    });
  }

  restore(admin: Caller, id: string, reason: string): Promise<void> {
    return this.change(admin, id, reason, async (transaction, user, audit) => {
      if (!user.suspendedAt) return;
      await transaction.user.update({ where: { id }, data: { suspendedAt: null } });
      await audit('user.restore', {});
    });
  }

  setPlan(admin: Caller, id: string, { plan, reason }: PlanChangeDto): Promise<void> {
    return this.change(admin, id, reason, async (transaction, before, audit) => {
      await setPlanByHand(transaction, id, plan);
      const after = await transaction.user.findUniqueOrThrow({ where: { id } });
      if (after.plan === before.plan && after.planSetByHand === before.planSetByHand) return;
      await audit('user.plan', { from: before.plan, to: after.plan, set_by_hand: after.planSetByHand });
    });
  }

  revoke(admin: Caller, userId: string, request: RevocationDto): Promise<RevocationResultDto> {
    const { key_id: id, end_sessions: endSessions, reason } = request;
    return this.change(admin, userId, reason, async (transaction, _user, audit) => {
      if (id && !(await transaction.apiKey.count({ where: { id, userId } }))) throw notFound('API key');
      const keys = await transaction.apiKey.updateManyAndReturn({
        where: { id, userId, revokedAt: null },
        data: { revokedAt: new Date() },
      });
      const ended = endSessions ? (await transaction.session.deleteMany({ where: { userId } })).count : 0;
      if (keys.length + ended > 0) {
        await audit('user.revoke_keys', { keys: keys.map(({ hint }) => hint), ended_sessions: ended });
      }
      return { revoked_keys: keys.length, ended_sessions: ended };
    });
  }

  private async change<Result>(
    admin: Caller,
    id: string,
    reason: string,
    work: (transaction: Transaction, user: User, audit: Audit) => Promise<Result>,
  ): Promise<Result> {
    if (!(await this.database.client.user.count({ where: { id } }))) throw notFound('user');
    return withAccountLock(this.database, id, async (transaction) =>
      work(transaction, await transaction.user.findUniqueOrThrow({ where: { id } }), (action, details) =>
        recordAudit(transaction, admin, { action, targetId: id, customerId: id, reason, details }),
      ),
    );
  }
}
