import { FAULTS } from './faults.ts';
import { runChaos } from './run-chaos.ts';

it('loses no job and no credit when every fault strikes once', async () => {
  const report = await runChaos({ seed: 'short', minimumJobs: 20, calmMs: 200 });
  expect(report.violations).toEqual([]);
  expect([...Object.keys(report.faults), ...report.faultsLeftOut].sort()).toEqual(Object.keys(FAULTS).sort());
  expect(report.jobs.completed).toBeGreaterThan(10);
  expect(report.attempts.lease_expired).toBeGreaterThan(0);
}, 900_000);
