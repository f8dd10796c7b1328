import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { eventually } from './eventually.ts';

export interface Received {
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
  response: ServerResponse;
}

export interface LoopbackServer {
  url: string;
  received: Received[];
  /** Waits until that many requests have come, and returns the last of them. */
  request: (count: number) => Promise<Received>;
  /** Replace it to answer otherwise. If it does not answer, the request is left hanging. */
  answer: (request: Received) => unknown;
  stop: () => Promise<void>;
}

/** Stands for a customer's server: a webhook's receiver, or the host of a file. */
export async function startLoopbackServer(
  answer: LoopbackServer['answer'] = ({ response }) => response.end('thanks'),
): Promise<LoopbackServer> {
  const received: Received[] = [];
  const server = createServer((request, response) => {
    text(request).then(
      (body) => {
        const entry = { path: request.url ?? '', headers: request.headers, body, response };
        received.push(entry);
        self.answer(entry);
      },
      () => undefined,
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const self: LoopbackServer = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    received,
    answer,
    request: (count) =>
      eventually(() => {
        const entry = received[count - 1];
        if (!entry) throw new Error(`Only ${received.length} of ${count} requests came.`);
        return entry;
      }),
    async stop() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
  return self;
}
