import type { Database } from '../database/database.ts';
import { Prisma } from '../database/generated/client.ts';
import type { EndedTask } from './task-queue.ts';

type Attempt = Pick<EndedTask, 'id' | 'attempt'>;

/** A condition that is true while this attempt holds its task. */
export const holdsTask = ({ id, attempt }: Attempt): Prisma.Sql =>
  Prisma.sql`EXISTS (SELECT FROM tasks WHERE id = ${id}::uuid AND attempt = ${attempt} AND state = 'leased')`;

/** Needs no lock. False if the attempt no longer holds its task, which is how a worker learns of a cancellation. */
export async function reportProgress(
  database: Database,
  table: 'separation_jobs' | 'exports' | 'pack_exports',
  attempt: Attempt,
  progress: number,
): Promise<boolean> {
  const updated = await database.client.$executeRaw`
    UPDATE ${Prisma.raw(table)} SET progress = GREATEST(progress, ${progress})
    WHERE id = ${attempt.id}::uuid AND status = 'processing' AND ${holdsTask(attempt)}`;
  return updated === 1;
}
