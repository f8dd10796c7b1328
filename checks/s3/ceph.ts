import { type ChildProcess, execFile, spawn, spawnSync } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, mkdtempDisposable, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { probePort } from '#local';
import { eventually } from '#testing/eventually';
import type { S3Server } from '#testing/outside-bucket';

const PROGRAMS = ['ceph', 'ceph-mon', 'ceph-osd', 'radosgw', 'radosgw-admin'];
const START_LIMIT_MS = 240_000;

export const isCephInstalled = (): boolean => PROGRAMS.every((program) => !spawnSync(program, ['--version']).error);

/** One monitor, one disk that lives in memory, and the gateway. */
function configuration(folder: string, monitor: string, gateway: string): string {
  const settings = {
    fsid: randomUUID(),
    mon_host: monitor,
    public_addr: '127.0.0.1',
    cluster_addr: '127.0.0.1',
    rgw_frontends: `beast endpoint=${gateway}`,
    // The daemons trust each other. The gateway still checks every S3 signature.
    ...Object.fromEntries(['cluster', 'service', 'client'].map((side) => [`auth_${side}_required`, 'none'])),
    ms_mon_client_mode: 'crc',
    ...Object.fromEntries(['run_dir', 'crash_dir', 'rgw_data'].map((name) => [name, folder])),
    mon_data: join(folder, 'monitor'),
    osd_data: join(folder, 'disk'),
    log_file: join(folder, '$name.log'),
    mon_cluster_log_file: join(folder, 'cluster.log'),
    mon_data_avail_crit: 0,
    osd_objectstore: 'memstore',
    memstore_device_bytes: 4 * 2 ** 30,
    osd_crush_chooseleaf_type: 0,
    osd_pool_default_size: 1,
    osd_pool_default_pg_num: 4,
    osd_pool_default_pgp_num: 4,
  };
  return ['[global]', ...Object.entries(settings).map(([name, value]) => `${name} = ${value}`), ''].join('\n');
}

/** Starts Ceph's S3 gateway on loopback, as any user. Disposing of `cleanup` ends it and removes all that it held. */
export async function startCeph(cleanup: AsyncDisposableStack, signal: AbortSignal): Promise<S3Server> {
  const { path: folder } = cleanup.use(await mkdtempDisposable(join(tmpdir(), 'stemhouse-ceph-')));
  const [monitor, gateway] = [`v2:127.0.0.1:${await probePort()}`, `127.0.0.1:${await probePort()}`];
  const env = { PATH: process.env.PATH, CEPH_CONF: join(folder, 'ceph.conf') };
  await writeFile(env.CEPH_CONF, configuration(folder, monitor, gateway));
  await Promise.all(['monitor', 'disk'].map((name) => mkdir(join(folder, name))));

  // A daemon that dies leaves the others waiting for it, so its end has to stop the start.
  const died = new AbortController();
  const patience = AbortSignal.any([signal, died.signal, AbortSignal.timeout(START_LIMIT_MS)]);
  const run = (program: string, ...parameters: string[]): Promise<unknown> =>
    promisify(execFile)(program, parameters, { env, signal: patience, killSignal: 'SIGKILL' });
  const keepRunning = (program: string, ...parameters: string[]): void => {
    const daemon = spawn(program, [...parameters, '--foreground'], { env, stdio: ['ignore', 'ignore', 'pipe'] });
    let said = '';
    daemon.stderr.on('data', (text) => (said = `${said}${text}`.slice(-2000)));
    daemon.once('close', () => died.abort(new Error(`${program} ended:\n${said}`)));
    cleanup.defer(() => kill(daemon));
  };

  const server = {
    S3_ENDPOINT: `http://${gateway}`,
    S3_REGION: 'us-east-1',
    S3_ACCESS_KEY_ID: randomBytes(10).toString('hex'),
    S3_SECRET_ACCESS_KEY: randomBytes(20).toString('hex'),
  };
  const asMonitor = ['--id=only', `--public-addr=${monitor}`];
  await run('ceph-mon', ...asMonitor, '--mkfs');
  keepRunning('ceph-mon', ...asMonitor);
  await run('ceph', 'osd', 'create');
  await run('ceph-osd', '--id=0', '--mkfs');
  keepRunning('ceph-osd', '--id=0');
  // Before the gateway, which would race it to make the first pools.
  const keys = [`--access-key=${server.S3_ACCESS_KEY_ID}`, `--secret-key=${server.S3_SECRET_ACCESS_KEY}`];
  await run('radosgw-admin', 'user', 'create', '--uid=check', '--display-name=check', ...keys);
  keepRunning('radosgw');
  await eventually(async () => {
    if (!patience.aborted) await fetch(server.S3_ENDPOINT, { signal: patience });
  }, START_LIMIT_MS);
  patience.throwIfAborted();
  return server;
}

async function kill(daemon: ChildProcess): Promise<void> {
  if (daemon.kill('SIGKILL')) await once(daemon, 'exit');
}
