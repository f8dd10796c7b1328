import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface FaultProxy {
  url: string;
  /** While true, every connection is cut. */
  setDown: (down: boolean) => void;
  /** Lets the next request that matches through, and cuts the connection in place of its answer. */
  loseAnswerTo: (request: RegExp) => void;
  /** The number of answers that `loseAnswerTo` has cut. */
  lostAnswers: () => number;
  stop: () => void;
}

/** Stands on loopback in front of one of our own servers, to break its connections. */
export async function startFaultProxy(targetPort: number): Promise<FaultProxy> {
  const clients = new Set<Socket>();
  const doomedRequests = new Set<RegExp>();
  let down = false;
  let lostAnswers = 0;

  const server = createServer((client) => {
    if (down) return void client.destroy();
    const upstream = connect(targetPort, '127.0.0.1');
    clients.add(client);
    client.on('error', () => undefined).on('close', () => (clients.delete(client), upstream.destroy()));
    upstream.on('error', () => client.destroy());
    client.on('data', (chunk) => {
      const doomed = [...doomedRequests].find((request) => request.test(chunk.toString('latin1', 0, 200)));
      if (!doomed) return;
      doomedRequests.delete(doomed);
      upstream
        .unpipe(client)
        .once('data', () => (lostAnswers++, client.destroy()))
        .resume();
    });
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const setDown = (value: boolean): void => {
    down = value;
    if (down) for (const client of clients) client.destroy();
  };
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    setDown,
    loseAnswerTo: (request) => void doomedRequests.add(request),
    lostAnswers: () => lostAnswers,
    stop: () => (setDown(true), void server.close()),
  };
}
