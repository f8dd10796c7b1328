import { notFound, StemhouseError } from '#domain';
import { hasExpired, type Queryable, type SamplePack } from '#platform';
import { PACK_RELATIONS, type PackRecord } from './sample-pack.dto.ts';

export async function findOwnPack(database: Queryable, userId: string, id: string): Promise<PackRecord> {
  const pack = await database.samplePack.findUnique({
    where: { id, userId, deletedAt: null },
    include: PACK_RELATIONS,
  });
  if (!pack) throw notFound('sample pack');
  return pack;
}

export function assertNotExpired(pack: SamplePack): void {
  if (hasExpired(pack)) throw new StemhouseError('expired', 'This sample pack has passed its retention date.');
}

/** A pack that has hits to show, also while it is being analysed again. */
export async function findAnalysedPack(database: Queryable, userId: string, id: string): Promise<PackRecord> {
  const pack = await findOwnPack(database, userId, id);
  assertNotExpired(pack);
  if (pack.revision > 0) return pack;
  throw new StemhouseError('invalid_state', `This sample pack has not been analysed: it is ${pack.status}.`);
}
