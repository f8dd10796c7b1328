import { setTimeout as sleep } from 'node:timers/promises';
import { writeSong } from '#testing/audio-fixtures';
import { writeBeat } from '#testing/sample-packs';
import { Customer, STARTING_CREDITS, type Workload } from './customers.ts';
import { FAULTS, FULL_DISK, longOutage, LONG_OUTAGE } from './faults.ts';
import { Fleet } from './fleet.ts';
import { findViolations } from './invariants.ts';
import { MEDIA_ORDERS } from './media-orders.ts';
import { Random } from './random.ts';
import { WebhookReceiver } from './webhook-receiver.ts';

const CUSTOMER_COUNT = 8;
/** After the last fault. What has not ended by then counts as stuck. */
const LAST_ORDERS_MS = 300_000;

type Tally = Record<string, number>;

export interface ChaosReport {
  jobs: Tally;
  tasks: Tally;
  attempts: Tally;
  webhooks: Tally;
  faults: Tally;
  faultsLeftOut: string[];
  /** Programs that ended although no fault was aimed at them count here too. */
  violations: string[];
}

interface ChaosOptions {
  seed: string;
  minimumJobs?: number;
  minimumTasks?: number;
  /** Of the long storage outage, which strikes once. */
  outageSeconds: number;
  /** The longest pause between two faults. */
  calmMs?: number;
  onFault?: (name: string, tasks: number) => void;
  /** Runs last, with everything still in place. */
  inspect?: (workload: Workload, receiver: WebhookReceiver) => Promise<void>;
}

function tally(names: string[]): Tally {
  return Object.fromEntries([...Map.groupBy(names.toSorted(), String)].map(([name, group]) => [name, group.length]));
}

/** Goes on until every fault has struck once and enough work was accepted. Resolves to the faults' names. */
async function strike({ fleet, accepted }: Workload, leftOut: string[], options: ChaosOptions): Promise<string[]> {
  const { seed, minimumJobs = 0, minimumTasks = 0, outageSeconds, calmMs = 2_500, onFault } = options;
  const random = new Random(seed);
  const repeated = Object.entries(FAULTS).filter(([name]) => !leftOut.includes(name));
  const struck: string[] = [];
  for (let round = [...repeated, [LONG_OUTAGE, longOutage(outageSeconds)] as const]; ; round = repeated) {
    for (const [name, fault] of random.shuffled(round)) {
      const tasks = await fleet.deployment.database.client.task.count();
      if (struck.length > repeated.length && accepted.length >= minimumJobs && tasks >= minimumTasks) return struck;
      await sleep(random.below(calmMs));
      onFault?.(name, tasks);
      await fault(fleet, random);
      await fleet.replaceEndedWorkers();
      struck.push(name);
    }
  }
}

/** The seed fixes choices, not timing. */
export async function runChaos(options: ChaosOptions): Promise<ChaosReport> {
  await using cleanUp = new AsyncDisposableStack();
  const fleet = cleanUp.adopt(await Fleet.start(), (started) => started.stop());
  const receiver = cleanUp.adopt(await WebhookReceiver.start(), ({ server }) => server.stop());
  const { deployment } = fleet;
  const songPath = await writeSong(deployment.path('song.wav'), { seconds: 4 });
  const beatPath = await writeBeat(deployment.path('beat.wav'), 3);
  const givingUp = cleanUp.adopt(new AbortController(), (controller) => controller.abort());
  const { signal } = givingUp;
  const workload: Workload = { fleet, songPath, beatPath, signal, accepted: [], received: [] };
  const createCustomer = async (_: unknown, index: number): Promise<Customer> => {
    const user = await deployment.createUser({ credits: STARTING_CREDITS, plan: index % 2 ? 'free' : 'paid' });
    await receiver.subscribe(user.with({ url: fleet.apiUrl(0) }));
    return new Customer(user, workload, new Random(`${options.seed}:${index}`));
  };
  const customers = await Promise.all(Array.from({ length: CUSTOMER_COUNT }, createCustomer));
  // The undisturbed run, which all later ones must equal.
  await customers[0]?.order(Object.keys(MEDIA_ORDERS));

  const faultsLeftOut = fleet.scratchDisk ? [] : [FULL_DISK];
  let over = false;
  const complaints: string[] = [];
  const ordering = customers.map((customer, index) =>
    customer
      .keepOrdering(index, () => over)
      .catch((error: unknown) => complaints.push(`A customer gave up: ${String(error)}`)),
  );
  const struck = await strike(workload, faultsLeftOut, options);
  over = true;
  cleanUp.use(setTimeout(() => givingUp.abort(), LAST_ORDERS_MS));
  await Promise.all(ordering);

  const { client } = deployment.database;
  const violations = [...complaints, ...(await findViolations(workload, receiver))];
  const attempts = await client.taskAttempt.findMany();
  const report = {
    jobs: tally((await client.separationJob.findMany()).map(({ status }) => status)),
    tasks: tally((await client.task.findMany()).map(({ kind }) => kind)),
    attempts: tally(attempts.map(({ outcome, errorCode }) => [outcome, errorCode].filter(Boolean).join(': '))),
    webhooks: tally(receiver.events.map(({ status }) => status)),
    faults: tally(struck),
    faultsLeftOut,
    violations,
  };
  await options.inspect?.(workload, receiver);
  return report;
}
