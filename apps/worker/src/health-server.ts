import { once } from 'node:events';
import { createServer } from 'node:http';

/** Answers on loopback with the reason why the worker is not healthy, if any. A frozen worker does not answer at all. */
export async function serveHealth(port: number, problem: () => string | undefined): Promise<void> {
  const server = createServer((_request, response) => {
    const reason = problem();
    response.writeHead(reason === undefined ? 200 : 503, { 'content-type': 'text/plain' }).end(reason ?? 'Healthy.');
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
}
