import type { FastifyReply } from 'fastify';
import { StemhouseError } from '#domain';

const signals = new WeakMap<FastifyReply, AbortSignal>();

/** Aborts when the answer has been sent, or the client has left without it. */
export function requestEndSignal(reply: FastifyReply): AbortSignal {
  return signals.get(reply) ?? watch(reply);
}

function watch(reply: FastifyReply): AbortSignal {
  const ended = new AbortController();
  const abort = (): void => ended.abort(new StemhouseError('invalid_request', 'The request has ended.'));
  if (reply.raw.destroyed) abort();
  else reply.raw.once('close', abort);
  signals.set(reply, ended.signal);
  return ended.signal;
}
