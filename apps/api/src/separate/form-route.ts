import type { IncomingMessage, ServerResponse } from 'node:http';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';

declare module 'fastify' {
  interface FastifyContextConfig {
    streams?: 'form' | 'bytes';
  }
}

/** Leaves a multipart body unread, for the handler to stream with `readForm`. JSON is parsed as on any route. */
export const StreamsForm = (): MethodDecorator => RouteConfig({ streams: 'form' });

/** Leaves the body unread, whatever its content type says. */
export const StreamsBytes = (): MethodDecorator => RouteConfig({ streams: 'bytes' });

export function isForm({ headers }: Pick<IncomingMessage, 'headers'>): boolean {
  return /^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '');
}

export function acceptStreamedForms(fastify: FastifyInstance): void {
  fastify.addContentTypeParser('multipart/form-data', (request, _body, done) => {
    const { is404, routeOptions, headers } = request;
    const accepted = is404 || routeOptions.config.streams !== undefined || headers['content-length'] === '0';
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

  fastify.addHook('onRoute', (route) => {
    const streams = route.config?.streams;
    if (!streams) return;
    route.preParsing = (request, _reply, body, done) => {
      // Parsers are chosen by type, and this is the type whose parser reads nothing.
      if (streams === 'bytes') request.raw.headers['content-type'] = 'multipart/form-data';
      done(contentTypeFault(request), body);
    };
  });
}

function contentTypeFault(request: FastifyRequest): StemhouseError | null {
  const type = request.headers['content-type'];
  if (type === undefined || isForm(request) || /^application\/json/i.test(type)) return null;
  return new StemhouseError('unsupported_content_type', 'Send the file in a multipart form, as `curl -F` does.');
}
