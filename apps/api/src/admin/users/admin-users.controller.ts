import { Query } from '@nestjs/common';
import {
  type LedgerEntryDto,
  ledgerPageSchema,
  type LedgerQuery,
  ledgerQuerySchema,
} from '../../account/account.dto.ts';
import { AccountService } from '../../account/account.service.ts';
import { type ApiKeyDto, apiKeyPageSchema } from '../../api-keys/api-key.dto.ts';
import { ApiKeysService } from '../../api-keys/api-keys.service.ts';
import { type PurchaseDto, purchasePageSchema } from '../../billing/billing.dto.ts';
import { PurchasesService } from '../../billing/purchases.service.ts';
import { type Page, type PageQuery, pageQuerySchema, pageSchema } from '../../http/pagination.ts';
import { Id } from '../../http/parameters.ts';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import { type AdminUserDto, adminUserSchema, type AdminUsersQuery, adminUsersQuerySchema } from './admin-user.dto.ts';
import { AdminUsersService } from './admin-users.service.ts';

@AdminController()
export class AdminUsersController {
  constructor(
    private readonly users: AdminUsersService,
    private readonly accounts: AccountService,
    private readonly purchases: PurchasesService,
    private readonly keys: ApiKeysService,
  ) {}

  @Route('GET /v1/admin/users', {
    id: 'adminListUsers',
    access: 'admin',
    summary: 'Users and their balances',
    answers: { 200: { description: 'Users, newest first.', schema: pageSchema(adminUserSchema) } },
  })
  list(@Query({ schema: adminUsersQuerySchema }) query: AdminUsersQuery): Promise<Page<AdminUserDto>> {
    return this.users.list(query);
  }

  @Route('GET /v1/admin/users/:id', {
    id: 'adminGetUser',
    access: 'admin',
    summary: 'One user',
    answers: { 200: { description: 'The user.', schema: adminUserSchema } },
  })
  get(@Id() id: string): Promise<AdminUserDto> {
    return this.users.get(id);
  }

  @Route('GET /v1/admin/users/:id/ledger', {
    id: 'adminListLedgerEntries',
    access: 'admin',
    summary: "A user's ledger",
    answers: { 200: { description: 'Entries, newest first.', schema: ledgerPageSchema } },
  })
  async ledger(
    @Id() id: string,
    @Query({ schema: ledgerQuerySchema }) query: LedgerQuery,
  ): Promise<Page<LedgerEntryDto>> {
    await this.users.get(id);
    return this.accounts.ledger(id, query);
  }

  @Route('GET /v1/admin/users/:id/purchases', {
    id: 'adminListPurchases',
    access: 'admin',
    summary: "A user's purchases",
    answers: { 200: { description: 'Purchases, newest first.', schema: purchasePageSchema } },
  })
  async listPurchases(
    @Id() id: string,
    @Query({ schema: pageQuerySchema }) query: PageQuery,
  ): Promise<Page<PurchaseDto>> {
    await this.users.get(id);
    return this.purchases.list(id, query);
  }

  @Route('GET /v1/admin/users/:id/api-keys', {
    id: 'adminListApiKeys',
    access: 'admin',
    summary: "A user's API keys",
    answers: { 200: { description: 'Keys that work, newest first, without their secrets.', schema: apiKeyPageSchema } },
  })
  async listKeys(@Id() id: string, @Query({ schema: pageQuerySchema }) query: PageQuery): Promise<Page<ApiKeyDto>> {
    await this.users.get(id);
    return this.keys.list(id, query);
  }
}
