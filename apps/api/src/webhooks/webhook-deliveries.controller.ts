import { Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { listJson, SendsJsonBytes } from '../http/json-bytes.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import {
  type DeliveriesQuery,
  deliveriesQuerySchema,
  type DeliveryDto,
  deliveryPageSchema,
  deliverySchema,
} from './delivery.dto.ts';
import { WebhookDeliveriesService } from './webhook-deliveries.service.ts';

const QUEUED = { 202: { description: 'The delivery. Read it again for the outcome.', schema: deliverySchema } };

@ApiTags('Webhooks')
@Controller()
export class WebhookDeliveriesController {
  constructor(private readonly deliveries: WebhookDeliveriesService) {}

  @Route('POST /v1/webhooks/:id/test', {
    id: 'testWebhook',
    access: 'user',
    summary: 'Send a test event',
    description: 'The event is `webhook.test` and the body is a sample job. It is attempted once.',
    answers: QUEUED,
  })
  test(@CurrentCaller() caller: Caller, @Id() id: string): Promise<DeliveryDto> {
    return this.deliveries.sendTest(caller.userId, id);
  }

  @Route('GET /v1/webhooks/deliveries', {
    id: 'listWebhookDeliveries',
    access: 'user',
    summary: "The delivery log of your webhooks and your jobs' own URLs",
    answers: { 200: { description: 'Deliveries, newest first.', schema: deliveryPageSchema } },
  })
  @SendsJsonBytes()
  async list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: deliveriesQuerySchema }) query: DeliveriesQuery,
  ): Promise<Buffer> {
    const { items, ...rest } = await this.deliveries.list(caller.userId, query);
    return listJson('items', items, rest);
  }

  @Route('GET /v1/webhooks/deliveries/:id', {
    id: 'getWebhookDelivery',
    access: 'user',
    summary: 'A delivery and its attempts',
    answers: { 200: { description: 'The delivery.', schema: deliverySchema } },
  })
  get(@CurrentCaller() caller: Caller, @Id() id: string): Promise<DeliveryDto> {
    return this.deliveries.get(caller.userId, id);
  }

  @Route('POST /v1/webhooks/deliveries/:id/redeliver', {
    id: 'redeliverWebhook',
    access: 'user',
    summary: 'Send a delivery again now',
    description: 'One more attempt, with the same event id and fresh links. None is added while one is on its way.',
    answers: QUEUED,
    errors: ['invalid_state'],
  })
  redeliver(@CurrentCaller() caller: Caller, @Id() id: string): Promise<DeliveryDto> {
    return this.deliveries.redeliver(caller.userId, id);
  }
}
