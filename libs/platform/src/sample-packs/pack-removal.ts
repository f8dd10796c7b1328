// Callers hold the owner's account lock.
import type { Transaction } from '../database/database.ts';
import type { SamplePack } from '../database/generated/client.ts';
import { cancelJob } from '../jobs/job-transitions.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { packPrefix } from '../storage/object-keys.ts';
import { cancelAnalysis } from './pack-analyses.ts';
import { removePackExport } from './pack-exports.ts';

/** Stops a pack's work. A separation that was booked for it is cancelled and refunded, unless it has finished. */
export async function cancelPack(transaction: Transaction, pack: SamplePack): Promise<void> {
  await cancelAnalysis(transaction, pack);
  if (pack.source === 'separation' && pack.jobId) await cancelJob(transaction, pack.jobId);
}

/** Removes a pack's audio, findings, edits and exports. What lists it stays. */
export async function purgePack(transaction: Transaction, packId: string): Promise<void> {
  const pack = await transaction.samplePack.findUnique({ where: { id: packId, purgedAt: null } });
  if (!pack) return;
  await cancelPack(transaction, pack);
  const where = { packId };
  for (const { id } of await transaction.packExport.findMany({ where, select: { id: true } })) {
    await removePackExport(transaction, packId, id);
  }
  await transaction.packEdit.deleteMany({ where });
  await transaction.packAnalysis.deleteMany({ where });
  await transaction.samplePack.update({ where: { id: packId }, data: { purgedAt: new Date() } });
  await addToOutbox(transaction, 'purge', { prefix: packPrefix(packId) });
}

/** The row stays, so that a late repeat of the request that made the pack cannot pay for a second separation. */
export async function deletePack(transaction: Transaction, id: string): Promise<void> {
  await purgePack(transaction, id);
  await transaction.samplePack.update({ where: { id }, data: { deletedAt: new Date() } });
}

export async function deletePacksOfAsset(transaction: Transaction, assetId: string): Promise<void> {
  const packs = await transaction.samplePack.findMany({ where: { assetId, deletedAt: null }, select: { id: true } });
  for (const { id } of packs) await deletePack(transaction, id);
}
