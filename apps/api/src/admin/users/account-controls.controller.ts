import { Body } from '@nestjs/common';
import { type Caller, CurrentCaller } from '../../auth/caller.ts';
import { Id } from '../../http/parameters.ts';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import { type ReasonDto, reasonOnlySchema } from '../admin.dto.ts';
import {
  type PlanChangeDto,
  planChangeSchema,
  type RevocationDto,
  type RevocationResultDto,
  revocationResultSchema,
  revocationSchema,
} from './account-controls.dto.ts';
import { AccountControlsService } from './account-controls.service.ts';
import { type AdminUserDto, adminUserSchema } from './admin-user.dto.ts';
import { AdminUsersService } from './admin-users.service.ts';

const USER_AFTERWARDS = { 200: { description: 'The user, afterwards.', schema: adminUserSchema } };

@AdminController()
export class AccountControlsController {
  constructor(
    private readonly controls: AccountControlsService,
    private readonly users: AdminUsersService,
  ) {}

  @Route('POST /v1/admin/users/:id/suspend', {
    id: 'adminSuspendUser',
    access: 'admin',
    summary: 'Suspend a user',
    description:
      'Their keys, sessions and sign-ins get `account_suspended`. Unfinished work is cancelled and refunded, and ' +
      'waiting webhooks fail. Files and credits stay. Safe to repeat.',
    answers: USER_AFTERWARDS,
    errors: ['invalid_state'],
  })
  async suspend(
    @CurrentCaller() admin: Caller,
    @Id() id: string,
    @Body({ schema: reasonOnlySchema }) { reason }: ReasonDto,
  ): Promise<AdminUserDto> {
    await this.controls.suspend(admin, id, reason);
    return this.users.get(id);
  }

  @Route('POST /v1/admin/users/:id/restore', {
    id: 'adminRestoreUser',
    access: 'admin',
    summary: 'End a suspension',
    description: 'The same keys and sessions work again. Safe to repeat.',
    answers: USER_AFTERWARDS,
  })
  async restore(
    @CurrentCaller() admin: Caller,
    @Id() id: string,
    @Body({ schema: reasonOnlySchema }) { reason }: ReasonDto,
  ): Promise<AdminUserDto> {
    await this.controls.restore(admin, id, reason);
    return this.users.get(id);
  }

  @Route('POST /v1/admin/users/:id/plan', {
    id: 'adminSetPlan',
    access: 'admin',
    summary: "Change a user's plan",
    description: '`paid` outlasts refunds and disputes. `free` holds until their next purchase. Nothing is deleted.',
    answers: USER_AFTERWARDS,
  })
  async setPlan(
    @CurrentCaller() admin: Caller,
    @Id() id: string,
    @Body({ schema: planChangeSchema }) body: PlanChangeDto,
  ): Promise<AdminUserDto> {
    await this.controls.setPlan(admin, id, body);
    return this.users.get(id);
  }

  @Route('POST /v1/admin/users/:id/revoke-keys', {
    id: 'adminRevokeKeys',
    access: 'admin',
    summary: "Revoke one of a user's API keys, or all",
    answers: { 200: { description: 'What this request ended.', schema: revocationResultSchema } },
  })
  revoke(
    @CurrentCaller() admin: Caller,
    @Id() id: string,
    @Body({ schema: revocationSchema }) body: RevocationDto,
  ): Promise<RevocationResultDto> {
    return this.controls.revoke(admin, id, body);
  }
}
