import { Readable } from 'node:stream';
import { FAULTS, LONG_OUTAGE } from './faults.ts';
import { findViolations } from './invariants.ts';
import { runChaos } from './run-chaos.ts';

/** Does one harm of each kind, and returns what the checks make of it. */
async function sabotage(workload, receiver) {
  const { database, storage } = workload.fleet.deployment;
  const { client } = database;
  const { objectKey } = await client.export.findFirst({ where: { status: 'completed' } });
  await storage.deletePrefix(objectKey.replace('export.zip', ''));
  await storage.upload(
    'outputs/stray/file',
    Readable.from([Buffer.from('x')]),
    'text/plain',
    new AbortController().signal,
  );
  const mix = await client.mix.findFirst({ where: { status: 'completed' } });
  await client.mix.update({ where: { id: mix.id }, data: { status: 'processing' } });
  const outage = { outcome: 'failed', errorCode: 'service_unavailable' };
  await client.taskAttempt.updateMany({ where: { taskId: mix.id, outcome: 'completed' }, data: outage });
  const pack = await client.samplePack.findFirst({ where: { status: 'completed' } });
  await client.samplePack.update({ where: { id: pack.id }, data: { status: 'failed' } });
  workload.received.push({ kind: 'pack', jobId: 'another', digest: 'other bytes' });
  workload.accepted.push('forgotten');
  receiver.events[0].status = 'queued';
  return (await findViolations(workload, receiver)).join('\n');
}

it('loses no work and no credit when every fault strikes once, and would notice if it did', async () => {
  let found;
  const inspect = async (...run) => void (found = await sabotage(...run));
  const report = await runChaos({ seed: 'short', minimumJobs: 20, calmMs: 200, outageSeconds: 8, inspect });
  expect(report.violations).toEqual([]);
  expect([...Object.keys(report.faults), ...report.faultsLeftOut].sort()).toEqual(
    [...Object.keys(FAULTS), LONG_OUTAGE].sort(),
  );
  expect(report.jobs.completed).toBeGreaterThan(10);
  expect(Object.keys(report.tasks)).toEqual(['export', 'mix', 'pack_analysis', 'pack_export', 'probe', 'separation']);
  expect(report.attempts['lease_expired: worker_lost']).toBeGreaterThan(0);

  for (const harm of [
    'export.zip is missing',
    'stray/file is an orphan',
    'is still processing',
    'that no fault explains',
    'failed after only',
    'differs from an undisturbed run',
    'forgotten is lost',
    'its webhooks said',
  ]) {
    expect(found).toContain(harm);
  }
}, 900_000);
