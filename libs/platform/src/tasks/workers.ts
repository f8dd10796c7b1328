import type { Queryable } from '../database/database.ts';
import type { Worker } from '../database/generated/client.ts';
import { daysFromNow, secondsFromNow } from '../runtime/time.ts';

export const WORKER_CHECK_IN_SECONDS = 10;

const MISSED_CHECK_INS = 3;

export async function checkInWorker(database: Queryable, worker: Omit<Worker, 'startedAt' | 'seenAt'>): Promise<void> {
  const data = { ...worker, seenAt: new Date() };
  await database.worker.upsert({ where: { id: worker.id }, create: data, update: data });
}

export function liveWorkers(database: Queryable): Promise<Worker[]> {
  const since = secondsFromNow(-WORKER_CHECK_IN_SECONDS * MISSED_CHECK_INS);
  return database.worker.findMany({ where: { seenAt: { gt: since } }, orderBy: { startedAt: 'asc' } });
}

export async function forgetSilentWorkers(database: Queryable): Promise<void> {
  await database.worker.deleteMany({ where: { seenAt: { lt: daysFromNow(-1) } } });
}
