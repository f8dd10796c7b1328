import { once } from 'node:events';
import type { Server as HttpServer } from 'node:http';
import { createServer, type AddressInfo, type Server } from 'node:net';
import { errorCode } from './errors.ts';

export const LOOPBACK = '127.0.0.1';

export const loopbackUrl = (port: number): string => `http://${LOOPBACK}:${port}`;

/** Resolves to the port in use. Port 0 asks for any free one. */
export async function listenOnLoopback(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, LOOPBACK), 'listening');
  return (server.address() as AddressInfo).port;
}

/** Closes at once, cutting off requests in progress. */
export async function closeServer(server: HttpServer): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  server.closeAllConnections();
  await closed;
}

export const isPortInUse = (error: unknown): boolean => errorCode(error) === 'EADDRINUSE';

/** Finds a port for another process to listen on. Rejects with EADDRINUSE if the one asked for is taken. */
export async function probePort(port = 0): Promise<number> {
  const server = createServer((socket) => socket.destroy());
  const found = await listenOnLoopback(server, port);
  await new Promise((resolve) => server.close(resolve));
  return found;
}

/** Starts something on the preferred port if that is free, or else on any. */
export async function onPreferredPort<T>(port: number, start: (port: number) => Promise<T>): Promise<T> {
  try {
    return await start(port);
  } catch (error) {
    if (!isPortInUse(error)) throw error;
    return start(0);
  }
}
