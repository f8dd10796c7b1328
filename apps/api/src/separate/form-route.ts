import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';

declare module 'fastify' {
  interface FastifyContextConfig {
    streams?: 'form' | 'bytes';
  }
}

/** How long the rest of a refused body is read and dropped. */
const LINGER_MS = 300_000;
const LINGER_WHILE_CLOSING_MS = 2_000;

/** Leaves a multipart body unread, for the handler to stream with `readForm`. JSON is parsed as on any route. */
export const StreamsForm = (): MethodDecorator => RouteConfig({ streams: 'form' });

/** Leaves the body unread, whatever its content type says. */
export const StreamsBytes = (): MethodDecorator => RouteConfig({ streams: 'bytes' });

export function isForm({ headers }: Pick<IncomingMessage, 'headers'>): boolean {
  return /^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '');
}

export function acceptStreamedForms(fastify: FastifyInstance): void {
  fastify.addContentTypeParser('multipart/form-data', (request, _body, done) => {
    const accepted = request.routeOptions.config.streams !== undefined || request.headers['content-length'] === '0';
    const advice = 'Send JSON, with `Content-Type: application/json`.';
    done(accepted ? null : new StemhouseError('unsupported_content_type', advice));
  });

  // A client that asks first, as curl does, is told to go on only when the handler starts to read.
  fastify.server.on('checkContinue', (request: IncomingMessage, response: ServerResponse) => {
    const invite = (): void => (response.headersSent ? undefined : response.writeContinue());
    if (isForm(request)) request.once('resume', invite);
    else invite();
    fastify.server.emit('request', request, response);
  });

  const lingering = new Set<Socket>();
  let closing = false;
  fastify.addHook('preClose', (done) => {
    closing = true;
    for (const socket of lingering) socket.destroy();
    done();
  });
  fastify.addHook('onRoute', (route) => {
    const streams = route.config?.streams;
    if (!streams) return;
    route.preParsing = (request, _reply, body, done) => {
      // Parsers are chosen by type, and this is the type whose parser reads nothing.
      if (streams === 'bytes') request.raw.headers['content-type'] = 'multipart/form-data';
      done(contentTypeFault(request), body);
    };
    route.onSend = (request, reply, payload, done) => {
      // These requests are long, and a connection that is left open after one would hold up the server's stop.
      if (closing) void reply.header('connection', 'close');
      if (!request.raw.complete) linger(request.raw, closing ? LINGER_WHILE_CLOSING_MS : LINGER_MS, lingering);
      else request.raw.resume();
      done(null, payload);
    };
  });
}

function contentTypeFault(request: FastifyRequest): StemhouseError | null {
  const type = request.headers['content-type'];
  if (type === undefined || isForm(request) || /^application\/json/i.test(type)) return null;
  return new StemhouseError('unsupported_content_type', 'Send the file in a multipart form, as `curl -F` does.');
}

/**
 * Closing a socket with unread bytes resets it, and a client that reads only after it has sent everything, as
 * Python's do, would see the reset in place of the answer. So the rest of the body is read and dropped.
 */
function linger(request: IncomingMessage, limitMs: number, lingering: Set<Socket>): void {
  const { socket } = request;
  if (socket.destroyed) return;
  const limit = setTimeout(() => socket.destroy(), limitMs).unref();
  let closeWanted = false;
  // Node calls this after the last answer on a connection.
  socket.destroySoon = () => {
    closeWanted = true;
    socket.end();
  };
  const finish = (): void => {
    clearTimeout(limit);
    lingering.delete(socket);
    socket.off('close', finish);
    Reflect.deleteProperty(socket, 'destroySoon');
    if (closeWanted) socket.destroySoon();
  };
  lingering.add(socket);
  socket.once('close', finish);
  request.once('end', finish).resume();
}
