import { isFinished } from '#domain';
import type { ExportedFile, PackAudio, Queryable } from '#platform';
import type { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { STARTING_CREDITS, type Workload } from './customers.ts';
import type { WebhookReceiver } from './webhook-receiver.ts';

const MAX_ATTEMPTS = 3;
/** What killing or freezing inference and filling the disk lead to. An outage must never fail an attempt. */
const CAUSED_BY_FAULTS = /^(inference_crashed|inference_stalled|encode_failed)|ENOSPC/;

export async function findViolations(workload: Workload, receiver: WebhookReceiver): Promise<string[]> {
  const { fleet, accepted } = workload;
  const { deployment } = fleet;
  await fleet.replaceEndedWorkers();
  const endedApis = fleet.apis
    .filter(({ child }) => child.exitCode !== null)
    .map(({ lines }) => lines.slice(-20).join('\n'));
  return [
    ...(await checkJobs(deployment, accepted)),
    ...(await checkTasks(deployment)),
    ...(await checkBalances(deployment)),
    ...checkDownloads(workload),
    ...(await checkWebhooks(deployment, receiver)),
    ...(await checkBucket(deployment)),
    ...[...fleet.crashes, ...endedApis].map((lines) => `A program crashed: ${lines}`),
  ];
}

/** The first of each kind was made before any fault. */
function checkDownloads({ received }: Workload): string[] {
  return received
    .filter(({ kind, digest }) => digest !== received.find((first) => first.kind === kind)?.digest)
    .map(({ kind, jobId }) => `The ${kind} ordered with ${jobId} differs from an undisturbed run.`);
}

/** Every task has ended, completed at most once, and failed only for faults that really cost it all its attempts. */
async function checkTasks({ database: { client } }: Deployment): Promise<string[]> {
  const select = { id: true, status: true } as const;
  const subjects = [
    ...(await client.separationJob.findMany({ select })),
    ...(await client.mix.findMany({ select })),
    ...(await client.export.findMany({ select })),
    ...(await client.packExport.findMany({ select })),
    ...(await client.samplePack.findMany()).map(({ taskId, status }) => ({ id: taskId, status })),
  ];
  const statuses = new Map(subjects.map(({ id, status }) => [id, status]));
  const violations: string[] = [];
  for (const { id, kind, state, checkpoint, attempts } of await client.task.findMany({ include: { attempts: true } })) {
    const report = (what: string): number => violations.push(`The ${kind} ${id} ${what}.`);
    const count = (...outcomes: string[]): number =>
      attempts.filter(({ outcome }) => outcomes.includes(outcome ?? 'open')).length;
    const status = statuses.get(id);
    const lost = count('failed', 'lease_expired');
    if (state !== 'done' || count('open') > 0 || checkpoint !== null) report('has not been wound up');
    if (status && !isFinished(status)) report(`is still ${status}`);
    if (count('completed') > 1) report('completed more than once');
    if (status === 'failed' && lost < MAX_ATTEMPTS - count('completed'))
      report(`failed after only ${lost} lost attempts`);
    for (const { outcome, errorCode, errorDetail } of attempts) {
      const cause = `${String(errorCode)}: ${String(errorDetail)}`;
      if (outcome === 'failed' && !CAUSED_BY_FAULTS.test(cause))
        report(`had a failure that no fault explains: ${cause}`);
    }
  }
  return violations;
}

/** Each job's end is heard at least once, as one event that tells the truth. */
async function checkWebhooks({ database: { client } }: Deployment, receiver: WebhookReceiver): Promise<string[]> {
  // The lease of a delivery whose API was killed is cut short here.
  await eventually(async () => {
    const where = {
      status: 'pending',
      dueAt: { gt: new Date(Date.now() + 5_000), lt: new Date(Date.now() + 27_000) },
    } as const;
    await client.webhookDelivery.updateMany({ where, data: { dueAt: new Date() } });
    const count = await client.webhookDelivery.count({ where: { status: 'pending' } });
    if (count > 0) throw new Error(`${count} webhooks are still owed.`);
  });
  const heard = Map.groupBy(receiver.events, ({ jobId }) => jobId);
  const violations = (await client.separationJob.findMany()).flatMap(({ id, status }) => {
    const events = heard.get(id) ?? [];
    const isTrue =
      new Set(events.map(({ eventId }) => eventId)).size === 1 && events.every((event) => event.status === status);
    return isTrue ? [] : `Job ${id} is ${status}, and its webhooks said ${JSON.stringify(events)}.`;
  });
  return [...receiver.forgeries, ...violations];
}

async function checkJobs(deployment: Deployment, accepted: string[]): Promise<string[]> {
  const jobs = await deployment.database.client.separationJob.findMany({
    include: { ledgerEntries: { orderBy: { id: 'asc' } } },
  });
  const violations = accepted.filter((id) => !jobs.some((job) => job.id === id)).map((id) => `Job ${id} is lost.`);
  for (const { id, status, credits, refunded, ledgerEntries } of jobs) {
    const booked = ledgerEntries.map(({ amount }) => amount).join();
    const due = status === 'completed' ? `${-credits}` : `${-credits},${credits}`;
    if (!accepted.includes(id)) violations.push(`Job ${id} exists, but no customer was told of it.`);
    if (booked !== due) violations.push(`Job ${id} is ${status} with ledger entries [${booked}].`);
    if (refunded === (status === 'completed'))
      violations.push(`Job ${id} is ${status} with refunded ${String(refunded)}.`);
  }
  return violations;
}

async function checkBalances({ database }: Deployment): Promise<string[]> {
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

async function publishedObjects(
  client: Queryable,
): Promise<{ objectKey: string; sizeBytes: bigint | number | null }[]> {
  const jobs = await client.separationJob.findMany({ include: { tracks: true, previews: true } });
  const packs = await client.samplePack.findMany({ include: { exports: true } });
  return [
    ...jobs.flatMap(({ tracks, previews, archiveKey, archiveSizeBytes }) => [
      ...tracks,
      ...previews,
      { objectKey: archiveKey, sizeBytes: archiveSizeBytes },
    ]),
    ...(await client.mix.findMany()),
    ...(await client.export.findMany({ where: { purgedAt: null } })),
    ...packs.flatMap(({ audio, exports }) => [
      ...(audio ? [(audio as PackAudio).drums, (audio as PackAudio).peaks] : []),
      ...exports.flatMap(({ files }) => (files ?? []) as ExportedFile[]),
    ]),
  ].flatMap(({ objectKey, sizeBytes }) => (objectKey ? { objectKey, sizeBytes } : []));
}

/** The bucket must hold each published object at its recorded size, and nothing else that an attempt wrote. */
async function checkBucket({ database, storage }: Deployment): Promise<string[]> {
  const { client } = database;
  // Leftovers wait out a grace period, which is skipped here.
  await eventually(async () => {
    const { count } = await client.outbox.updateMany({ where: { topic: 'purge' }, data: { availableAt: new Date(0) } });
    if (count > 0) throw new Error(`${count} deletions are still owed.`);
  });
  const violations: string[] = [];
  const unexplained = new Set(await storage.listKeys('outputs/'));
  for (const { objectKey, sizeBytes } of await publishedObjects(client)) {
    unexplained.delete(objectKey);
    if ((await storage.sizeOf(objectKey)) !== Number(sizeBytes))
      violations.push(`${objectKey} is missing or cut short.`);
  }
  for (const { key } of await storage.listMultipartUploads('outputs/')) unexplained.add(key);
  return [...violations, ...[...unexplained].map((key) => `${key} is an orphan.`)];
}
