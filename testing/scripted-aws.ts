import { spawnSync } from 'node:child_process';
import { mkdtempDisposableSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FAKE = `#!/bin/bash
case "$*" in *file:///dev/stdin*) echo "$* <$(cat)" ;; *) echo "$*" ;; esac >>calls
answer=$(sed -n "$(wc -l <calls)p" answers)
[ "$answer" != "!" ] && echo "$answer"
`;

/** Runs a script with an `aws` of our own, which gives these answers in turn and fails where one is `!`. */
export function runWithAws(command: string[], answers: string[], { env = {}, input = '' } = {}) {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'stemhouse-aws-'));
  writeFileSync(join(folder.path, 'aws'), FAKE, { mode: 0o755 });
  writeFileSync(join(folder.path, 'answers'), answers.join('\n'));
  writeFileSync(join(folder.path, 'calls'), '');
  const { status, stdout, stderr } = spawnSync('bash', command, {
    cwd: folder.path,
    env: { PATH: `${folder.path}:/usr/bin:/bin`, ...env },
    input,
    encoding: 'utf8',
  });
  return { status, stdout, stderr, calls: readFileSync(join(folder.path, 'calls'), 'utf8').match(/.+/g) ?? [] };
}
