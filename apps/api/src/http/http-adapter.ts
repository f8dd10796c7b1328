import { randomUUID } from 'node:crypto';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { type FastifyInstance, type FastifyReply, LogController } from 'fastify';
import { type Logger, withCallScope } from '#platform';
import { sendError } from './error.filter.ts';
import { acceptJsonOnly } from './json-bodies.ts';
import { drainRefusedBodies } from './refused-bodies.ts';
import { requestEndSignal } from './request-end.ts';

const ACCEPTED_REQUEST_ID = /^[\w-]{8,64}$/;
const QUIET_ROUTES = new Set(['/health', '/ready']);

export function createHttpAdapter(logger: Logger): FastifyAdapter {
  const adapter = new FastifyAdapter({
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'request_id' }),
    genReqId({ headers }: { headers: Record<string, unknown> }): string {
      const given = headers['x-request-id'];
      return typeof given === 'string' && ACCEPTED_REQUEST_ID.test(given) ? given : randomUUID();
    },
    frameworkErrors: (error: Error, _request: unknown, reply: FastifyReply) => sendError(error, reply),
    // While stopping, requests on open connections are answered, not refused in Fastify's own error format.
    return503OnClosing: false,
  });
  const fastify = adapter.getInstance<FastifyInstance>();
  acceptJsonOnly(fastify);
  drainRefusedBodies(fastify);
  logRequests(fastify);
  // After the body has been read: a scope that is entered earlier does not survive the wait for it.
  fastify.addHook('preHandler', (_request, reply, done) => withCallScope(() => requestEndSignal(reply), done));
  return adapter;
}

function logRequests(fastify: FastifyInstance): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    // Answers hold signed links and balances. Static files replace this header.
    void reply.header('x-request-id', request.id).header('cache-control', 'no-store');
    done();
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    // The query is left out: it can hold a sign-in code.
    const [path = ''] = request.url.split('?', 1);
    const fields = {
      user_id: request.caller?.userId,
      method: request.method,
      path,
      status: reply.statusCode,
      duration_ms: Math.round(reply.elapsedTime),
    };
    request.log[QUIET_ROUTES.has(path) ? 'debug' : 'info'](fields, 'Request');
    done();
  });
}
