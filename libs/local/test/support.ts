import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { S3 } from '@aws-sdk/client-s3';
import pg from 'pg';
import { repositoryRoot } from '#testing/test-data';

/** Call at the top of a spec. Each folder is private and has a space in its name, and all go when the spec ends. */
export function scratchFolders() {
  const parent = mkdtempSync(join(tmpdir(), 'stemhouse local-'));
  afterAll(() => rmSync(parent, { recursive: true, force: true }));
  return () => mkdtempSync(join(parent, 'é-'));
}

export async function query(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

export const s3Client = ({ endpoint, credentials }, overrides = {}) =>
  new S3({
    endpoint,
    credentials: { ...credentials },
    region: 'us-east-1',
    forcePathStyle: true,
    maxAttempts: 1,
    ...overrides,
  });

/** Calls one of the library's start functions in a process of its own, which a test can then kill. */
export async function startInOwnProcess(name, options, { env = {}, root = repositoryRoot } = {}) {
  const library = pathToFileURL(join(root, 'dist/libs/local/src/index.js'));
  const script = `const local = await import(process.argv[1]);
    console.log(JSON.stringify(await local.${name}(JSON.parse(process.argv[2]))));`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script, library.href, JSON.stringify(options)], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  for await (const line of createInterface({ input: child.stdout }))
    return { ...JSON.parse(line), pid: child.pid, kill };
  throw new Error(`${name} failed`);
}

export const onLinux = process.platform === 'linux' ? test : test.skip;

function unlessGone(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function statusOf(pid) {
  const [state, parent] =
    unlessGone(() => readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ')) ?? [];
  return state === undefined || state === 'Z' ? undefined : { parent: Number(parent) };
}

export const isRunning = (pid) => statusOf(pid) !== undefined;

export const commandOf = (pid) => unlessGone(() => readFileSync(`/proc/${pid}/cmdline`, 'utf8')) ?? '';

export function descendantsOf(pid) {
  const children = readdirSync('/proc')
    .map(Number)
    .filter((other) => other && statusOf(other)?.parent === pid);
  return [...children, ...children.flatMap(descendantsOf)];
}

/** The address, in the kernel's hexadecimal, of each TCP listener that these processes hold. */
export function listeningAddresses(pids) {
  const held = pids
    .flatMap((pid) => unlessGone(() => readdirSync(`/proc/${pid}/fd`).map((fd) => `/proc/${pid}/fd/${fd}`)) ?? [])
    .map((path) => unlessGone(() => readlinkSync(path)));
  return ['/proc/net/tcp', '/proc/net/tcp6']
    .filter((table) => existsSync(table))
    .flatMap((table) => readFileSync(table, 'utf8').split('\n'))
    .map((row) => row.trim().split(/\s+/))
    .filter((columns) => columns[3] === '0A' && held.includes(`socket:[${columns[9]}]`))
    .map((columns) => columns[1].split(':')[0]);
}
