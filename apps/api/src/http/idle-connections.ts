import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';

/** Above a load balancer's idle limit: if the API closed first, a request sent at that moment would get a 502. */
export const KEEP_ALIVE_SECONDS = 620;
const SWEEP_MS = 100;

/**
 * A stopping server waits for its connections. Node closes those that are idle at that moment, but not one that has
 * yet to send its first request, as browsers and proxies open ahead of need, nor one whose answer ends later.
 */
export function manageIdleConnections(fastify: FastifyInstance): void {
  const { server } = fastify;
  server.keepAliveTimeout = KEEP_ALIVE_SECONDS * 1000;
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  fastify.addHook('preClose', (done) => {
    const sweep = setInterval(() => {
      server.closeIdleConnections();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, SWEEP_MS).unref();
    server.once('close', () => clearInterval(sweep));
    done();
  });
}
