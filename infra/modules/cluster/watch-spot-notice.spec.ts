import { execFile } from 'node:child_process';
import { mkdtempDisposableSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startLoopbackServer } from '#testing/loopback-server';

it('signals the worker once there is a notice, and not for an answer that is none', async () => {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'stemhouse-spot-'));
  const log = join(folder.path, 'calls');
  writeFileSync(log, '');
  writeFileSync(join(folder.path, 'docker'), `#!/bin/sh\necho "$*" >>"${log}"\necho worker\n`, { mode: 0o755 });

  const statuses = [404, 500, 404, 200];
  const callsBeforeEach = [];
  const server = await startLoopbackServer(({ path, headers, response }) => {
    if (path === '/latest/api/token' && response.req.method === 'PUT') return response.end('token');
    if (path !== '/latest/meta-data/spot/instance-action') return response.writeHead(404).end();
    if (headers['x-aws-ec2-metadata-token'] !== 'token') return response.writeHead(401).end();
    callsBeforeEach.push(readFileSync(log, 'utf8'));
    response.writeHead(statuses.shift()).end();
  });
  await promisify(execFile)('bash', [join(import.meta.dirname, 'watch-spot-notice.sh'), server.url], {
    env: { PATH: `${folder.path}:${process.env.PATH}`, POLL_SECONDS: '0' },
    timeout: 60_000,
  }).finally(server.stop);

  expect(callsBeforeEach).toEqual(['', '', '', '']);
  expect(readFileSync(log, 'utf8').trim().split('\n')).toEqual([
    'ps --quiet --filter label=com.amazonaws.ecs.container-name=main',
    'kill --signal TERM worker',
  ]);
});
