import { join } from 'node:path';
import { runWithAws } from '#testing/scripted-aws';

const NAMES = ['CLUSTER', 'TASK_DEFINITION', 'CAPACITY_PROVIDER', 'SUBNETS', 'SECURITY_GROUP', 'LOG_GROUP'];
const env = {
  RETRY_SECONDS: '0',
  POLL_SECONDS: '0',
  POLLS: '4',
  ...Object.fromEntries(NAMES.map((name) => [name, name])),
};

function run(script, answers) {
  const { status, stderr, calls } = runWithAws([join(import.meta.dirname, script)], answers, { env });
  const count = (action) => calls.filter((call) => call.startsWith(`ecs ${action}`)).length;
  return { status, stderr, starts: count('run-task'), stops: count('stop-task --task task') };
}

it.each([
  ['the task exits with 0', ['task', '', '0'], 0, 1, ''],
  ['the migration fails', ['task', '', '1'], 1, 1, 'aws logs tail LOG_GROUP'],
  ['the wait runs out', ['task', '!'], 1, 1, 'has not ended'],
  ['ECS refuses, finds no room, then runs it', ['!', 'None', 'task', '', '0'], 0, 3, ''],
  [
    'the image cannot be pulled',
    Array(3).fill(['task', '', 'None', 'CannotPullContainerError']).flat(),
    1,
    3,
    'CannotPull',
  ],
])('a migration, when %s', (_, answers, status, starts, message) => {
  expect(run('run-migration.sh', answers)).toEqual({
    status,
    starts,
    stops: 0,
    stderr: expect.stringContaining(message),
  });
});

const WAITING = 'PROVISIONING\tUNKNOWN\tNone';

it.each([
  ['it becomes healthy', ['task', WAITING, '!', 'RUNNING\tUNKNOWN\tNone', 'RUNNING\tHEALTHY\tNone'], 0, 1, ''],
  [
    'it exits',
    ['task', 'STOPPED\tUNKNOWN\tEssential container in task exited'],
    1,
    1,
    'stopped: Essential container in',
  ],
  ['it never warms up', ['task', 'RUNNING\tUNHEALTHY\tNone'], 1, 1, 'failed its health check'],
  ['no GPU comes', ['task', ...Array(4).fill(WAITING)], 1, 1, 'still PROVISIONING'],
  ['ECS does not start it', ['None'], 1, 0, 'did not start'],
])('a trial worker, when %s', (_, answers, status, stops, message) => {
  expect(run('try-worker.sh', answers)).toEqual({ status, starts: 1, stops, stderr: expect.stringContaining(message) });
});
