import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { type Page, type PageQuery, pageQuerySchema } from '../http/pagination.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import {
  type ApiKeyDto,
  apiKeyPageSchema,
  type CreateApiKeyDto,
  createApiKeySchema,
  type NewApiKeyDto,
  newApiKeySchema,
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
    description: `A key can do all that its owner can. An account holds up to ${MAX_API_KEYS}.`,
    answers: { 201: { description: 'The key, for the only time.', schema: newApiKeySchema } },
    errors: ['too_many_api_keys'],
  })
  create(
    @CurrentCaller() caller: Caller,
    @Body({ schema: createApiKeySchema }) body: CreateApiKeyDto,
  ): Promise<NewApiKeyDto> {
    return this.keys.create(caller.userId, body.name);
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

  @Route('DELETE /v1/api-keys/:id', {
    id: 'revokeApiKey',
    access: 'user',
    summary: 'Revoke an API key',
    answers: { 204: { description: 'The key no longer works.' } },
  })
  revoke(@CurrentCaller() caller: Caller, @Id() id: string): Promise<void> {
    return this.keys.revoke(caller.userId, id);
  }
}
