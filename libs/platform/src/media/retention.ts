import { UNFINISHED_STATUSES } from '#domain';
import type { Database, Transaction } from '../database/database.ts';
import { purgeExport } from '../exports/export-transitions.ts';
import { purgeJobOutputs } from '../jobs/job-transitions.ts';
import { withAccountLock } from '../ledger/ledger.ts';
import { purgePack } from '../sample-packs/pack-removal.ts';
import { abortUpload, purgeOriginal } from './asset-transitions.ts';
import { removeTicket } from './upload-tickets.ts';

const BATCH = { select: { id: true, userId: true }, take: 200 } as const;

/** From its date on, a file counts as gone, whether or not the sweep has reached it. */
export function hasExpired({ expiresAt, purgedAt }: { expiresAt: Date | null; purgedAt: Date | null }): boolean {
  return purgedAt !== null || (expiresAt !== null && expiresAt.getTime() <= Date.now());
}

/** Removes one batch each of abandoned uploads, expired originals and expired outputs. Returns how many in all. */
export async function removeExpiredMedia(database: Database): Promise<number> {
  const due = { expiresAt: { lt: new Date() } };
  // An original outlives its date while a job that was paid for still needs it.
  const unneeded = { ...due, purgedAt: null, jobs: { none: { status: { in: [...UNFINISHED_STATUSES] } } } };
  // So do originals and stems while a sample pack has yet to make its own copy.
  const copied = { samplePacks: { none: { revision: 0, status: { in: [...UNFINISHED_STATUSES] } } } };
  // And while an export has yet to read them.
  const unread = { none: { export: { status: { in: [...UNFINISHED_STATUSES] } } } };
  const freeOriginal = { ...unneeded, ...copied, exportTracks: unread, exportGraphics: unread, exportLyrics: unread };
  const { client } = database;

  const uploads = await client.upload.findMany({ where: { ...due, status: 'open' }, ...BATCH });
  await forEachOwned(database, uploads, abortUpload);

  const tickets = await client.uploadTicket.findMany({ where: due, ...BATCH });
  await forEachOwned(database, tickets, removeTicket);

  const assets = await client.mediaAsset.findMany({ where: freeOriginal, ...BATCH });
  await forEachOwned(database, assets, async (transaction, id) => {
    if (await transaction.mediaAsset.count({ where: { id, ...freeOriginal } })) await purgeOriginal(transaction, id);
  });

  const jobs = await client.separationJob.findMany({
    where: { ...due, ...copied, exportTracks: unread, purgedAt: null },
    ...BATCH,
  });
  await forEachOwned(database, jobs, purgeJobOutputs);

  const packs = await client.samplePack.findMany({ where: { ...due, purgedAt: null }, ...BATCH });
  await forEachOwned(database, packs, purgePack);

  const exports = await client.export.findMany({ where: { ...due, purgedAt: null }, ...BATCH });
  await forEachOwned(database, exports, purgeExport);

  return exports.length + packs.length + uploads.length + tickets.length + assets.length + jobs.length;
}

async function forEachOwned(
  database: Database,
  rows: { id: string; userId: string }[],
  remove: (transaction: Transaction, id: string) => Promise<unknown>,
): Promise<void> {
  for (const { id, userId } of rows) await withAccountLock(database, userId, (transaction) => remove(transaction, id));
}
