import { verifyWebhook } from '#client';
import type { ApiUser } from '#testing/api-user';
import { type LoopbackServer, type Received, startLoopbackServer } from '#testing/loopback-server';

const REFUSE_ONE_IN = 5;

export interface HeardEvent {
  jobId: string;
  status: string;
  eventId: string;
}

/** The customers' server, which turns some deliveries away. */
export class WebhookReceiver {
  readonly server: LoopbackServer;
  /** Those that it accepted. */
  readonly events: HeardEvent[] = [];
  readonly forgeries: string[] = [];
  readonly #secrets = new Map<string, string>();

  private constructor(server: LoopbackServer) {
    this.server = server;
    server.answer = (request) => this.#answer(request);
  }

  static async start(): Promise<WebhookReceiver> {
    return new WebhookReceiver(await startLoopbackServer());
  }

  async subscribe(user: ApiUser): Promise<void> {
    const answer = await user.post('/v1/webhooks', { url: `${this.server.url}/${user.id}` });
    this.#secrets.set(`/${user.id}`, (answer.body as { secret: string }).secret);
  }

  async #answer({ path, headers, body, response }: Received): Promise<void> {
    const refuses = this.server.received.length % REFUSE_ONE_IN === 0;
    try {
      const signature = headers['x-stemhouse-signature'];
      const { job_id: jobId, status } = await verifyWebhook({ body, signature, secret: this.#secrets.get(path) ?? '' });
      if (!refuses) this.events.push({ jobId, status, eventId: String(headers['x-stemhouse-event-id']) });
    } catch (error) {
      this.forgeries.push(`A webhook to ${path} does not verify: ${String(error)}`);
    }
    response.writeHead(refuses ? 503 : 204).end();
  }
}
