// What a key has spent is summed from its jobs and kept nowhere, so no way of refunding can leave it wrong.
import { StemhouseError } from '#domain';
import type { Queryable } from '../database/database.ts';
import { Prisma } from '../database/generated/client.ts';

/** An SQL expression for the credits that a key may still spend: null for a session, or for a key with no cap. */
export function capLeftSql(keyId: string | Prisma.Sql): Prisma.Sql {
  return Prisma.sql`(
    SELECT spending_cap - (
      SELECT coalesce(sum(credits), 0) FROM separation_jobs WHERE api_key_id = api_keys.id AND NOT refunded)::int
    FROM api_keys WHERE id = ${keyId}::uuid AND spending_cap IS NOT NULL)`;
}

/** The answer holds for as long as the account lock is held. */
export async function readCapLeft(database: Queryable, keyId: string | undefined): Promise<number | null> {
  if (keyId === undefined) return null;
  const [{ capLeft }] = await database.$queryRaw<
    [{ capLeft: number | null }]
  >`SELECT ${capLeftSql(keyId)} AS "capLeft"`;
  return capLeft;
}

/** Undefined if the price fits. Without a price, as before a file is measured, only a used-up cap is refused. */
export function capRefusal(capLeft: number | null, credits?: number): StemhouseError | undefined {
  if (capLeft === null || (credits ?? 1) <= Math.max(0, capLeft)) return undefined;
  const left = `has ${capLeft > 0 ? capLeft : 'nothing'} left of its spending cap`;
  const cause = credits === undefined ? `This API key ${left}.` : `The price is ${credits}, and this API key ${left}.`;
  return new StemhouseError('spending_cap_reached', `${cause} Its owner can raise the cap.`);
}

export function assertWithinCap(capLeft: number | null, credits?: number): void {
  const refusal = capRefusal(capLeft, credits);
  if (refusal) throw refusal;
}

/** By key id. A key that has spent nothing is left out. */
export async function creditsSpentBy(database: Queryable, keyIds: string[]): Promise<Map<string | null, number>> {
  const sums = await database.separationJob.groupBy({
    by: 'apiKeyId',
    where: { apiKeyId: { in: keyIds }, refunded: false },
    _sum: { credits: true },
  });
  return new Map(sums.map(({ apiKeyId, _sum }) => [apiKeyId, _sum.credits ?? 0]));
}
