import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import type { Page } from '../http/pagination.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import { AccountSecretService } from './account-secret.service.ts';
import { SecretCipher } from './secret-cipher.ts';
import { MAX_ENDPOINTS, WebhookEndpointsService } from './webhook-endpoints.service.ts';
import {
  type AccountSecretDto,
  accountSecretSchema,
  type CreateWebhookDto,
  createWebhookSchema,
  presentAccountSecret,
  presentWebhook,
  presentWebhookWithSecret,
  type RotateSecretDto,
  rotateSecretSchema,
  type WebhookDto,
  webhookPageSchema,
  webhookSchema,
  type WebhookWithSecretDto,
  webhookWithSecretSchema,
} from './webhook.dto.ts';

const ROTATION = 'During the grace period, signatures carry two `v1` values: one for each secret.';

@ApiTags('Webhooks')
@Controller()
export class WebhooksController {
  constructor(
    private readonly endpoints: WebhookEndpointsService,
    private readonly accountSecrets: AccountSecretService,
    private readonly cipher: SecretCipher,
  ) {}

  @Route('POST /v1/webhooks', {
    id: 'createWebhook',
    access: 'user',
    summary: 'Register a URL that hears when any of your jobs ends',
    description:
      'It gets a POST whose body is the job, signed in `X-Stemhouse-Signature`. ' +
      `An account holds up to ${MAX_ENDPOINTS} webhooks.`,
    answers: { 201: { description: 'The webhook, with its secret.', schema: webhookWithSecretSchema } },
    errors: ['url_not_allowed', 'too_many_webhooks'],
  })
  async create(
    @CurrentCaller() caller: Caller,
    @Body({ schema: createWebhookSchema }) body: CreateWebhookDto,
  ): Promise<WebhookWithSecretDto> {
    const endpoint = await this.endpoints.create(caller.userId, { ...body, dialect: 'stemhouse' });
    return presentWebhookWithSecret(endpoint, this.cipher);
  }

  @Route('GET /v1/webhooks', {
    id: 'listWebhooks',
    access: 'user',
    summary: 'Your webhooks',
    answers: { 200: { description: 'All of them on one page, newest first.', schema: webhookPageSchema } },
  })
  async list(@CurrentCaller() caller: Caller): Promise<Page<WebhookDto>> {
    return { items: (await this.endpoints.list(caller.userId)).map(presentWebhook), next_cursor: null };
  }

  @Route('GET /v1/webhooks/secret', {
    id: 'getWebhookAccountSecret',
    access: 'user',
    summary: "The secret that signs deliveries to a job's own `webhook_url`",
    answers: { 200: { description: "Your account's secret.", schema: accountSecretSchema } },
  })
  async accountSecret(@CurrentCaller() caller: Caller): Promise<AccountSecretDto> {
    return presentAccountSecret(await this.accountSecrets.get(caller.userId), this.cipher);
  }

  @Route('POST /v1/webhooks/secret/rotate', {
    id: 'rotateWebhookAccountSecret',
    access: 'user',
    summary: "Replace your account's secret",
    description: ROTATION,
    answers: { 200: { description: 'The new secret.', schema: accountSecretSchema } },
  })
  async rotateAccountSecret(
    @CurrentCaller() caller: Caller,
    @Body({ schema: rotateSecretSchema }) body: RotateSecretDto,
  ): Promise<AccountSecretDto> {
    return presentAccountSecret(await this.accountSecrets.rotate(caller.userId, body.grace_seconds), this.cipher);
  }

  @Route('GET /v1/webhooks/:id', {
    id: 'getWebhook',
    access: 'user',
    summary: 'A webhook',
    answers: { 200: { description: 'The webhook.', schema: webhookSchema } },
  })
  async get(@CurrentCaller() caller: Caller, @Id() id: string): Promise<WebhookDto> {
    return presentWebhook(await this.endpoints.find(caller.userId, id));
  }

  @Route('POST /v1/webhooks/:id/secret/rotate', {
    id: 'rotateWebhookSecret',
    access: 'user',
    summary: "Replace a webhook's secret",
    description: ROTATION,
    answers: { 200: { description: 'The webhook, with its new secret.', schema: webhookWithSecretSchema } },
  })
  async rotateSecret(
    @CurrentCaller() caller: Caller,
    @Id() id: string,
    @Body({ schema: rotateSecretSchema }) body: RotateSecretDto,
  ): Promise<WebhookWithSecretDto> {
    return presentWebhookWithSecret(
      await this.endpoints.rotateSecret(caller.userId, id, body.grace_seconds),
      this.cipher,
    );
  }

  @Route('DELETE /v1/webhooks/:id', {
    id: 'deleteWebhook',
    access: 'user',
    summary: 'Delete a webhook',
    answers: { 204: { description: 'The webhook is gone, with its log and its pending deliveries.' } },
  })
  delete(@CurrentCaller() caller: Caller, @Id() id: string): Promise<void> {
    return this.endpoints.delete(caller.userId, id);
  }
}
