import type { OutgoingHttpHeaders } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';

export const JSON_PROTOCOL = 'application/x-amz-json-1.0';

export interface SqsReply {
  statusCode: number;
  headers: OutgoingHttpHeaders;
  body: string;
}

const RECEIVE = 'AmazonSQS.ReceiveMessage';
/** How soon a waiting poll notices that a delay or visibility timeout has run out. New messages wake it at once. */
const RECHECK_MS = 250;

const longPollSchema = z.looseObject({ WaitTimeSeconds: z.number().positive().max(20) });

/**
 * fauxqs, called in memory so that none of its other routes is reachable. Long polls wait here, because its own keep
 * waiting after the client has gone and then take a message that nobody receives.
 */
export class SqsEmulator {
  private readonly app: FastifyInstance;
  private readonly waitingPolls = new Set<() => void>();

  private constructor(app: FastifyInstance) {
    this.app = app;
  }

  static async create(): Promise<SqsEmulator> {
    // Loaded on demand, so that it overlaps with the start of Postgres.
    const { buildApp } = await import('fauxqs');
    return new SqsEmulator(buildApp({ logger: false }));
  }

  async call(target: string, payload: string, hungUp?: AbortSignal): Promise<SqsReply> {
    if (target === RECEIVE) return this.receive(payload, hungUp);
    const reply = await this.inject(target, payload);
    for (const wake of this.waitingPolls) wake();
    return reply;
  }

  async close(): Promise<void> {
    await this.app.close();
  }

  private async receive(payload: string, hungUp?: AbortSignal): Promise<SqsReply> {
    const { data: longPoll } = longPollSchema.safeParse(JSON.parse(payload));
    if (!longPoll) return this.inject(RECEIVE, payload);
    const deadline = Date.now() + longPoll.WaitTimeSeconds * 1000;
    const shortPoll = JSON.stringify({ ...longPoll, WaitTimeSeconds: 0 });
    for (;;) {
      const changed = this.nextChange();
      const reply = await this.inject(RECEIVE, shortPoll);
      if (reply.body !== '{}' || Date.now() >= deadline) return reply;
      await changed;
      if (hungUp?.aborted) return reply;
    }
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.waitingPolls.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, RECHECK_MS).unref();
      this.waitingPolls.add(wake);
    });
  }

  private inject(target: string, payload: string): Promise<SqsReply> {
    const headers = { 'content-type': JSON_PROTOCOL, 'x-amz-target': target };
    return this.app.inject({ method: 'POST', url: '/', headers, payload });
  }
}
