// Calls every route with its largest allowed input and stored state, and reports how long it held the event loop.
import { once } from 'node:events';
import { openAsBlob, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { startPayments, startSignInProvider } from '#local';
import { writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { startLoopbackServer } from '#testing/loopback-server';
import { type Call, CASES, FIRST_WITHOUT_WORKER, type World } from './cases.ts';
import { fillAccount } from './full-account.ts';
import { withOnePartOversized } from './oversized-bodies.ts';
import type { Stall } from './probe.ts';

const { values, positionals: chosen } = parseArgs({
  options: { 'limit-ms': { type: 'string', default: '50' } },
  allowPositionals: true,
});

/** Shares that would turn the cases away before they did any work. */
const LIFTED_LIMITS = {
  API_THREAD_SECONDS_PER_MINUTE: '6000',
  EXPORT_MAX_UNFINISHED: '100',
  PAID_MAX_UNFINISHED_JOBS: '100',
  PAID_MAX_STORAGE_BYTES: String(2 ** 40),
};

type Result = Stall & { route: string; input: string };

const rowOf = ({ route, input, cpuMs, wallMs }: Result): string =>
  `${cpuMs.toFixed(0).padStart(6)} ${wallMs.toFixed(0).padStart(6)}  ${route}  ${input}`.trimEnd();

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

function documentedRoutes(): Map<string, string> {
  const text = readFileSync(new URL('../../docs/openapi.json', import.meta.url), 'utf8');
  const { paths } = JSON.parse(text) as { paths: Record<string, Record<string, { operationId: string }>> };
  return new Map(
    Object.entries(paths).flatMap(([path, operations]) =>
      Object.entries(operations).map(([method, { operationId }]) => [operationId, `${method.toUpperCase()} ${path}`]),
    ),
  );
}

const isBytes = (body: unknown): boolean => body instanceof FormData || body instanceof Blob;

async function send(world: World, route: string, { by, id = '', query, body }: Call): Promise<[number, string]> {
  const [method, path = ''] = route.split(' ');
  const { url, token } = by ?? (path.startsWith('/v1/admin/') ? world.admin : world.user);
  const isJson = body !== undefined && !isBytes(body);
  const response = await fetch(`${url}${path.replace(/\{\w+\}/, id)}${query ? `?${query}` : ''}`, {
    method,
    headers: { authorization: `Bearer ${token}`, ...(isJson && { 'content-type': 'application/json' }) },
    body: isJson && typeof body !== 'string' ? JSON.stringify(body) : (body as RequestInit['body']),
  });
  return [response.status, Buffer.from(await response.arrayBuffer()).toString('utf8', 0, 300)];
}

/** The calls of a case, and then the oversized forms of the first one's body, which only must not cause a fault. */
function* withOversized(calls: Call[]): Generator<Call & { accepts: (status: number) => boolean }> {
  for (const call of calls) {
    const hundreds = call.status === 'refusal' ? 4 : call.status ? undefined : 2;
    yield { ...call, accepts: (status) => status === call.status || Math.floor(status / 100) === hundreds };
  }
  const [first] = calls;
  if (first?.body === undefined || isBytes(first.body)) return;
  for (const [name, body] of withOnePartOversized(first.body)) {
    yield { ...first, name, body, accepts: (status) => status < 500 };
  }
}

const routes = documentedRoutes();
const uncovered = [...routes].filter(([operationId]) => !(operationId in CASES)).map(([, route]) => route);
if (uncovered.length > 0)
  throw new Error(`These routes have no case in bench/stalls/cases.ts: ${uncovered.join(', ')}`);

const PUBLIC_URL = 'http://127.0.0.1';
const [payments, provider, receiver] = await Promise.all([
  startPayments(),
  startSignInProvider(PUBLIC_URL),
  startLoopbackServer(),
]);
const deployment = await Deployment.start({
  environment: { ...payments.environment, ...provider.environment, ...LIFTED_LIMITS, LOG_LEVEL: 'info' },
});
const results: Result[] = [];
try {
  const songPath = await writeSong(deployment.path('song.wav'), { seconds: 1 });
  const maker = await deployment.createUser();
  const song = await maker.upload(songPath);
  const full = await fillAccount(deployment, (await maker.runJob(song)).job_id, receiver.url);
  const admin = await deployment.createAdmin();

  // A replica that has served nothing, so that whatever a route prepares on its first call is measured too.
  const [first, worker] = deployment.programs;
  await first?.stop();
  const api = await deployment.startApi({ NODE_OPTIONS: `--import=${import.meta.resolve('./probe.ts')}` });
  const at = { url: `http://127.0.0.1:${api.port}` };
  const world: World = {
    ...full,
    ...{
      user: full.user.with(at),
      admin: admin.with(at),
      maker: maker.with(at),
      anonymous: deployment.anonymous.with(at),
    },
    ...{ song: await openAsBlob(songPath), songId: song.asset_id, receiverUrl: receiver.url },
  };
  const stallSinceLast = async (): Promise<Stall> => {
    api.child.send('report');
    return ((await once(api.child, 'message')) as [Stall])[0];
  };

  console.log('The longest turn of the event loop, in ms\n   CPU  Clock  Route and worst input');
  for (const [key, prepare] of Object.entries(CASES)) {
    if (key === FIRST_WITHOUT_WORKER) await worker?.stop();
    if (chosen.length > 0 && !chosen.some((part) => key.includes(part))) continue;
    const route = routes.get(key) ?? key;
    const worst = { route, input: '', cpuMs: 0, wallMs: 0 };
    for (const call of withOversized([await prepare(world)].flat())) {
      await stallSinceLast();
      const [status, opening] = await send(world, route, call);
      const { cpuMs, wallMs } = await stallSinceLast();
      if (!call.accepts(status)) fail(`${route} ${call.name ?? ''} answered ${status}: ${opening}`);
      if (cpuMs > worst.cpuMs) Object.assign(worst, { cpuMs, input: call.name ?? '' });
      worst.wallMs = Math.max(worst.wallMs, wallMs);
    }
    results.push(worst);
    console.log(rowOf(worst));
  }
} finally {
  await deployment.stop();
  await Promise.all([payments.stop(), provider.stop(), receiver.stop()]);
}

results.sort((one, other) => other.cpuMs - one.cpuMs);
console.log(
  `\nThe worst of ${results.length} routes, on ${cpus()[0]?.model}\n${results.slice(0, 5).map(rowOf).join('\n')}`,
);
const limitMs = Number(values['limit-ms']);
for (const { route, cpuMs } of results) if (cpuMs > limitMs) fail(`${route} is over ${limitMs} ms.`);
