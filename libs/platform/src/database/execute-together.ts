import type { Transaction } from './database.ts';
import { Prisma } from './generated/client.ts';

/** Sends several writes in one round trip. None sees another's rows, but foreign keys are checked after all of them. */
export async function executeTogether(transaction: Transaction, writes: Prisma.Sql[]): Promise<void> {
  const steps = writes.map((write, index) => Prisma.sql`${Prisma.raw(`write_${index}`)} AS (${write})`);
  await transaction.$executeRaw`WITH ${Prisma.join(steps)} SELECT`;
}
