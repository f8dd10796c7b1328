import { spawnSync } from 'node:child_process';
import { mkdtempDisposableSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs the script with an `aws` of our own, which gives these answers in turn and fails where one is `!`. */
function migrate(answers) {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'stemhouse-migration-'));
  const fake =
    '#!/bin/sh\necho "$2" >>calls\nanswer=$(sed -n "$(wc -l <calls)p" answers)\n[ "$answer" != "!" ] && echo "$answer"\n';
  writeFileSync(join(folder.path, 'aws'), fake, { mode: 0o755 });
  writeFileSync(join(folder.path, 'answers'), answers.join('\n'));
  const names = ['CLUSTER', 'TASK_DEFINITION', 'SUBNETS', 'SECURITY_GROUP', 'LOG_GROUP'];
  const { status, stderr } = spawnSync('bash', [join(import.meta.dirname, 'run-migration.sh')], {
    cwd: folder.path,
    env: {
      PATH: `${folder.path}:/usr/bin:/bin`,
      RETRY_SECONDS: '0',
      ...Object.fromEntries(names.map((name) => [name, name])),
    },
    encoding: 'utf8',
  });
  return { status, stderr, starts: readFileSync(join(folder.path, 'calls'), 'utf8').match(/run-task/g).length };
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
])('when %s', (_, answers, status, starts, message) => {
  expect(migrate(answers)).toEqual({ status, starts, stderr: expect.stringContaining(message) });
});
