// One API process, Postgres, the queue and the load generator all share the machine. Logging and rate limits are on.
import { randomInt, randomUUID } from 'node:crypto';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import autocannon from 'autocannon';
import { Deployment } from '#testing/deployment';
import { keyOf, seed } from './seed.ts';

const WARM_UP_SECONDS = 5;
/** The users who send requests during the run. */
const ACTIVE_USERS = 200;

interface Target {
  id: string;
  userId: string;
  assetId: string;
}

interface Scenario {
  name: string;
  minimumRate: number;
  maximumP99Ms: number;
  request: (target: Target) => autocannon.Request;
}

const { values, positionals } = parseArgs({
  options: { seconds: { type: 'string', default: '10' }, connections: { type: 'string', default: '50' } },
  allowPositionals: true,
});

const SCENARIOS: Scenario[] = [
  { name: 'status', minimumRate: 1000, maximumP99Ms: 50, request: ({ id }) => ({ path: `/v1/jobs/${id}` }) },
  { name: 'library', minimumRate: 0, maximumP99Ms: 200, request: () => ({ path: '/v1/me/library' }) },
  {
    name: 'creation',
    minimumRate: 0,
    maximumP99Ms: 200,
    request: ({ assetId }) => ({
      method: 'POST',
      path: '/v1/jobs',
      headers: { 'content-type': 'application/json', 'idempotency-key': randomUUID() },
      body: JSON.stringify({ asset_id: assetId }),
    }),
  },
];

function load(url: string, scenario: Scenario, targets: Target[], duration: number): Promise<autocannon.Result> {
  const setupRequest = (base: autocannon.Request): autocannon.Request => {
    const target = targets[randomInt(targets.length)]!;
    const request = scenario.request(target);
    return { ...base, ...request, headers: { ...request.headers, authorization: `Bearer ${keyOf(target.userId)}` } };
  };
  return autocannon({ url, connections: Number(values.connections), duration, requests: [{ setupRequest }] });
}

const deployment = await Deployment.start({
  workerQueues: null,
  // Empty means the default. No worker runs, so the cap on unfinished jobs has to go.
  environment: {
    RATE_LIMIT_USER: '',
    HOUSEKEEPING_SECONDS: '',
    PAID_MAX_UNFINISHED_JOBS: '10000',
  },
});
try {
  const { client } = deployment.database;
  await seed(deployment.database);
  const users = await client.user.findMany({ take: ACTIVE_USERS, select: { id: true } });
  const targets = await client.separationJob.findMany({
    where: { userId: { in: users.map(({ id }) => id) } },
    select: { id: true, userId: true, assetId: true },
  });
  console.log(
    `${await client.separationJob.count()} jobs, ${values.connections} connections, ${values.seconds} s each`,
  );
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, Node ${process.version}`);

  const rows: Record<string, object> = {};
  for (const scenario of SCENARIOS.filter(({ name }) => positionals.length === 0 || positionals.includes(name))) {
    await load(deployment.anonymous.url, scenario, targets, WARM_UP_SECONDS);
    const { requests, latency, non2xx, errors } = await load(
      deployment.anonymous.url,
      scenario,
      targets,
      Number(values.seconds),
    );
    const failed = non2xx + errors;
    const met = failed === 0 && requests.average >= scenario.minimumRate && latency.p99 < scenario.maximumP99Ms;
    rows[scenario.name] = {
      'requests/s': Math.round(requests.average),
      'p50 ms': latency.p50,
      'p99 ms': latency.p99,
      failed,
      'target met': met,
    };
    if (!met) process.exitCode = 1;
  }
  console.table(rows);
} finally {
  await deployment.stop();
}
