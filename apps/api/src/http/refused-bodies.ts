import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';

/** How long the rest of a refused body is read and dropped. */
const LINGER_MS = { file: 300_000, json: 30_000, whileClosing: 2_000 };

/**
 * Closing a socket with unread bytes resets it, and a client that is still sending would see the reset in place of the
 * answer. So on every route, the rest of a body that was answered early is read and dropped.
 */
export function drainRefusedBodies(fastify: FastifyInstance): void {
  const lingering = new Set<Socket>();
  let closing = false;
  fastify.addHook('preClose', (done) => {
    closing = true;
    for (const socket of lingering) socket.destroy();
    done();
  });
  fastify.addHook('onSend', ({ raw, routeOptions }, reply, payload, done) => {
    const takesFile = routeOptions.config.streams !== undefined;
    // These requests are long, and a connection that is left open after one would hold up the server's stop.
    if (closing && takesFile) void reply.header('connection', 'close');
    if (isStillSending(raw)) linger(raw, LINGER_MS[closing ? 'whileClosing' : takesFile ? 'file' : 'json'], lingering);
    else if (takesFile) raw.resume();
    done(null, payload);
  });
}

function isStillSending({ complete, headers }: IncomingMessage): boolean {
  return !complete && (Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined);
}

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
