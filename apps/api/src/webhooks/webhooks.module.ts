import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module.ts';
import { OutgoingModule } from '../outgoing/outgoing.module.ts';
import { AccountSecretService } from './account-secret.service.ts';
import { SecretCipher } from './secret-cipher.ts';
import { SecretResealer } from './secret-resealer.service.ts';
import { WebhookDeliveriesController } from './webhook-deliveries.controller.ts';
import { WebhookDeliveriesService } from './webhook-deliveries.service.ts';
import { WebhookDialects } from './webhook-dialects.ts';
import { WebhookEndpointsService } from './webhook-endpoints.service.ts';
import { WebhookSender } from './webhook-sender.service.ts';
import { WebhooksController } from './webhooks.controller.ts';

@Module({
  imports: [JobsModule, OutgoingModule],
  controllers: [WebhooksController, WebhookDeliveriesController],
  providers: [
    AccountSecretService,
    SecretCipher,
    SecretResealer,
    WebhookDeliveriesService,
    WebhookDialects,
    WebhookEndpointsService,
    WebhookSender,
  ],
  exports: [WebhookDialects, WebhookEndpointsService],
})
export class WebhooksModule {}
