import { setTimeout as sleep } from 'node:timers/promises';
import type { ApiUser } from '#testing/api-user';
import { writeSong } from '#testing/audio-fixtures';
import { actAsCustomer, JOB_CONFIG, STARTING_CREDITS } from './customers.ts';
import { FAULTS, FULL_DISK } from './faults.ts';
import { Fleet } from './fleet.ts';
import { checkBalances, checkBucket, checkJobs, digestOf } from './invariants.ts';
import { Random } from './random.ts';

const CUSTOMER_COUNT = 8;

type Tally = Record<string, number>;

export interface ChaosReport {
  jobs: Tally;
  attempts: Tally;
  faults: Tally;
  faultsLeftOut: string[];
  /** Programs that ended although no fault was aimed at them count here too. */
  violations: string[];
}

interface ChaosOptions {
  seed: string;
  minimumJobs: number;
  /** The longest pause between two faults. */
  calmMs?: number;
  onFault?: (name: string, acceptedJobs: number) => void;
}

function tally(names: string[]): Tally {
  return Object.fromEntries([...Map.groupBy(names.toSorted(), String)].map(([name, group]) => [name, group.length]));
}

/** Goes on until every fault has struck once and enough jobs were accepted. The seed fixes choices, not timing. */
export async function runChaos({ seed, minimumJobs, calmMs = 1_500, onFault }: ChaosOptions): Promise<ChaosReport> {
  const fleet = await Fleet.start();
  try {
    const { deployment } = fleet;
    const songPath = await writeSong(deployment.path('song.wav'), { seconds: 4 });
    const createCustomer = async (): Promise<ApiUser> =>
      (await deployment.createUser({ credits: STARTING_CREDITS })).with({
        url: `http://127.0.0.1:${String(fleet.apis[0]?.port)}`,
      });
    const first = await createCustomer();
    const undisturbed = await first.runJob(await first.upload(songPath), JOB_CONFIG);
    const customers = [first, ...(await Promise.all(Array.from({ length: CUSTOMER_COUNT - 1 }, createCustomer)))];

    const faultsLeftOut = fleet.scratchDisk ? [] : [FULL_DISK];
    const available = Object.entries(FAULTS).filter(([name]) => !faultsLeftOut.includes(name));
    const struck: string[] = [];
    const accepted = [undisturbed.job_id];
    let over = false;
    const strike = async (random: Random): Promise<void> => {
      for (;;) {
        for (const [name, fault] of random.shuffled(available)) {
          if (struck.length >= available.length && accepted.length >= minimumJobs) return;
          await sleep(random.below(calmMs));
          onFault?.(name, accepted.length);
          await fault(fleet, random);
          struck.push(name);
        }
      }
    };
    const workload = { fleet, songPath, accepted, isOver: () => over };
    await Promise.all([
      strike(new Random(seed)).finally(() => (over = true)),
      ...customers.map((user, index) => actAsCustomer(user, workload, new Random(`${seed}:${index}`))),
    ]);

    const { client } = deployment.database;
    const jobs = await client.separationJob.findMany();
    const violations = [...(await checkJobs(deployment, accepted)), ...(await checkBalances(deployment))];
    const expected = await digestOf(undisturbed);
    for (const { id, userId } of jobs.filter(({ status }) => status === 'completed')) {
      const job = await customers.find((user) => user.id === userId)?.client.getJob(id);
      if (!job || (await digestOf(job)) !== expected) violations.push(`Job ${id} differs from an undisturbed run.`);
    }
    for (const { child, lines } of [...fleet.apis, ...fleet.workers]) {
      if (child.exitCode !== null) violations.push(`A program crashed: ${lines.slice(-20).join('\n')}`);
    }
    violations.push(...(await checkBucket(deployment)));

    const attempts = await client.taskAttempt.findMany({ where: { task: { kind: 'separation' } } });
    return {
      jobs: tally(jobs.map(({ status }) => status)),
      attempts: tally(
        attempts.map(({ outcome, errorCode }) =>
          outcome === 'failed' ? `failed: ${String(errorCode)}` : String(outcome),
        ),
      ),
      faults: tally(struck),
      faultsLeftOut,
      violations,
    };
  } finally {
    await fleet.stop();
  }
}
