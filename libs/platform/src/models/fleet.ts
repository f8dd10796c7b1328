import { hash } from 'node:crypto';
import type { ModelManifest } from '#domain';
import type { Queryable } from '../database/database.ts';

export interface FleetRecord {
  revision: string;
  /** Null if the caller has this revision already. */
  manifests: unknown[] | null;
}

/** Records the models that jobs may ask for. With `unlessKnown`, only if nobody has done so before. */
export async function announceFleetModels(
  database: Queryable,
  manifests: readonly ModelManifest[],
  { unlessKnown = false } = {},
): Promise<void> {
  const json = JSON.stringify(manifests);
  await database.$executeRaw`
    INSERT INTO fleet (revision, manifests) VALUES (${hash('sha256', json, 'base64url')}, ${json}::jsonb)
    ON CONFLICT (id) DO UPDATE SET revision = excluded.revision, manifests = excluded.manifests, changed_at = now()
    WHERE fleet.revision <> excluded.revision AND NOT ${unlessKnown}`;
}

/** Undefined until a worker has announced the models. */
export async function readFleet(database: Queryable, knownRevision = ''): Promise<FleetRecord | undefined> {
  const [record] = await database.$queryRaw<FleetRecord[]>`
    SELECT revision, CASE WHEN revision <> ${knownRevision} THEN manifests END AS manifests FROM fleet`;
  return record;
}
