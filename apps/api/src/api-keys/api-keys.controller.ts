import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { assertUncapped, type Caller, CurrentCaller } from '../auth/caller.ts';
import { type Page, type PageQuery, pageQuerySchema } from '../http/pagination.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import {
  type ApiKeyDto,
  apiKeyPageSchema,
  apiKeySchema,
  type CreateApiKeyDto,
  createApiKeySchema,
  type NewApiKeyDto,
  newApiKeySchema,
  type UpdateApiKeyDto,
  updateApiKeySchema,
} from './api-key.dto.ts';
import { ApiKeysService, MAX_API_KEYS } from './api-keys.service.ts';

@ApiTags('API keys')
@Controller()
export class ApiKeysController {
  constructor(private readonly keys: ApiKeysService) {}

  @Route('POST /v1/api-keys', {
    id: 'createApiKey',
    access: 'user',
    summary: 'Create an API key',
    description: `An account holds up to ${MAX_API_KEYS}. A key can do all that its owner can, except that one with a spending cap cannot manage the account or its keys, and is no admin.`,
    answers: { 201: { description: 'The key, for the only time.', schema: newApiKeySchema } },
    errors: ['too_many_api_keys', 'forbidden'],
  })
  create(
    @CurrentCaller() caller: Caller,
    @Body({ schema: createApiKeySchema }) body: CreateApiKeyDto,
  ): Promise<NewApiKeyDto> {
    assertUncapped(caller, 'create keys');
    return this.keys.create(caller.userId, body);
  }

  @Route('GET /v1/api-keys', {
    id: 'listApiKeys',
    access: 'user',
    summary: 'Your API keys',
    answers: { 200: { description: 'Keys that work, newest first.', schema: apiKeyPageSchema } },
  })
  list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: pageQuerySchema }) query: PageQuery,
  ): Promise<Page<ApiKeyDto>> {
    return this.keys.list(caller.userId, query);
  }

  @Route('PATCH /v1/api-keys/:id', {
    id: 'updateApiKey',
    access: 'user',
    summary: "Set or remove a key's spending cap",
    description: 'What the key has spent so far counts. Jobs that are booked already still run.',
    answers: { 200: { description: 'The key.', schema: apiKeySchema } },
    errors: ['forbidden'],
  })
  update(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Body({ schema: updateApiKeySchema }) body: UpdateApiKeyDto,
  ): Promise<ApiKeyDto> {
    assertUncapped(caller, 'change a cap');
    return this.keys.setCap(caller.userId, id, body.spending_cap);
  }

  @Route('DELETE /v1/api-keys/:id', {
    id: 'revokeApiKey',
    access: 'user',
    summary: 'Revoke an API key',
    answers: { 204: { description: 'The key no longer works.' } },
    errors: ['forbidden'],
  })
  revoke(@CurrentCaller() caller: Caller, @Id() id: string): Promise<void> {
    if (id !== caller.keyId) assertUncapped(caller, 'revoke other keys');
    return this.keys.revoke(caller.userId, id);
  }
}
