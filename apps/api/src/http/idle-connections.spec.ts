import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import Fastify from 'fastify';
import { manageIdleConnections } from './idle-connections.ts';

it('lets a stopping server finish its answer, and closes the connections that would keep it waiting', async () => {
  const [asked, mayAnswer] = [Promise.withResolvers(), Promise.withResolvers()];
  const fastify = Fastify().get('/', () => (asked.resolve(), mayAnswer.promise));
  manageIdleConnections(fastify);
  const { port } = new URL(await fastify.listen({ host: '127.0.0.1', port: 0 }));
  const silent = connect(Number(port), '127.0.0.1').resume();
  await once(fastify.server, 'connection');
  const busy = connect(Number(port), '127.0.0.1');
  busy.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n');
  await asked.promise;

  const closed = fastify.close();
  await once(silent, 'close');
  mayAnswer.resolve('finished');
  expect(await text(busy)).toMatch(/^HTTP\/1.1 200.*finished$/s);
  await closed;
});
