import { hash } from 'node:crypto';
import type { Job } from '#client';
import { isFinished } from '#domain';
import type { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { STARTING_CREDITS } from './customers.ts';

/** A digest of a job's stems as a customer downloads them. */
export async function digestOf({ stems }: Job): Promise<string> {
  const digests = Object.entries(stems).map(
    async ([name, url]) => `${name}:${hash('sha256', await (await fetch(url)).bytes())}`,
  );
  return (await Promise.all(digests)).join();
}

export async function checkJobs(deployment: Deployment, accepted: string[]): Promise<string[]> {
  const jobs = await deployment.database.client.separationJob.findMany({
    include: { ledgerEntries: { orderBy: { id: 'asc' } } },
  });
  const violations = accepted.filter((id) => !jobs.some((job) => job.id === id)).map((id) => `Job ${id} is lost.`);
  for (const { id, status, credits, refunded, ledgerEntries } of jobs) {
    const booked = ledgerEntries.map(({ amount }) => amount).join();
    const due = status === 'completed' ? `${-credits}` : `${-credits},${credits}`;
    if (!accepted.includes(id)) violations.push(`Job ${id} exists, but no customer was told of it.`);
    if (!isFinished(status)) violations.push(`Job ${id} is still ${status}.`);
    if (booked !== due) violations.push(`Job ${id} is ${status} with ledger entries [${booked}].`);
    if (refunded === (status === 'completed'))
      violations.push(`Job ${id} is ${status} with refunded ${String(refunded)}.`);
  }
  return violations;
}

export async function checkBalances({ database }: Deployment): Promise<string[]> {
  const accounts = await database.client.creditAccount.findMany({
    include: { entries: true, user: { include: { jobs: { where: { status: 'completed' } } } } },
  });
  return accounts.flatMap(({ userId, balance, entries, user }) => {
    const ledger = entries.reduce((sum, { amount }) => sum + amount, 0);
    const earned = user.jobs.reduce((left, { credits }) => left - credits, STARTING_CREDITS);
    return balance === ledger && balance === earned
      ? []
      : `User ${userId}: balance ${balance}, ledger ${ledger}, due ${earned}.`;
  });
}

/** The bucket must hold each published object at its recorded size, and nothing else that an attempt wrote. */
export async function checkBucket({ database, storage }: Deployment): Promise<string[]> {
  const { client } = database;
  // Leftovers wait out a grace period, which is skipped here.
  await eventually(async () => {
    const { count } = await client.outbox.updateMany({ where: { topic: 'purge' }, data: { availableAt: new Date(0) } });
    if (count > 0) throw new Error(`${count} deletions are still owed.`);
  });
  const jobs = await client.separationJob.findMany({ include: { tracks: true, previews: true } });
  const published = jobs.flatMap(({ tracks, previews, archiveKey, archiveSizeBytes }) => [
    ...tracks,
    ...previews,
    ...(archiveKey ? [{ objectKey: archiveKey, sizeBytes: archiveSizeBytes }] : []),
  ]);
  const violations: string[] = [];
  const unexplained = new Set(await storage.listKeys('outputs/'));
  for (const { objectKey, sizeBytes } of published) {
    unexplained.delete(objectKey);
    if ((await storage.sizeOf(objectKey)) !== Number(sizeBytes))
      violations.push(`${objectKey} is missing or cut short.`);
  }
  for (const { key } of await storage.listMultipartUploads('outputs/')) unexplained.add(key);
  return [...violations, ...[...unexplained].map((key) => `${key} is an orphan.`)];
}
