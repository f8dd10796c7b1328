import { parseArgs } from 'node:util';
import { runChaos } from './run-chaos.ts';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    tasks: { type: 'string', default: '600' },
    jobs: { type: 'string', default: '0' },
    outage: { type: 'string', default: '60' },
  },
});
const startedAt = performance.now();
const { violations, faultsLeftOut, ...tallies } = await runChaos({
  seed: values.seed,
  minimumJobs: Number(values.jobs),
  minimumTasks: Number(values.tasks),
  outageSeconds: Number(values.outage),
  onFault: (name, tasks) => console.error(`${String(tasks).padStart(4)} tasks in: ${name}`),
});

for (const [title, tally] of Object.entries(tallies)) {
  console.log(`\n${title}: ${Object.values(tally).reduce((sum, count) => sum + count, 0)}`);
  for (const [name, count] of Object.entries(tally)) console.log(`${String(count).padStart(6)}  ${name}`);
}
for (const name of faultsLeftOut) console.log(`\nLeft out, because mounting a disk is not allowed: ${name}`);
console.log(
  `\nSeed ${values.seed}, ${((performance.now() - startedAt) / 1000).toFixed(0)} s, ${violations.length} violations`,
);
for (const violation of violations) console.log(violation);
process.exitCode = violations.length > 0 ? 1 : 0;
