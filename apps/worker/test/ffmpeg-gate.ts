import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { eventually } from '#testing/eventually';
import { BUNDLED_FFMPEG } from '#testing/test-environment';

/** A real ffmpeg behind a script that records each run's environment, and can freeze a run before it starts. */
export async function installFfmpegGate(folder: string) {
  await mkdir(folder);
  const [path, pattern, frozen] = ['ffmpeg', 'pattern', 'frozen'].map((name) => join(folder, name));
  const script = `#!/bin/sh
env >> '${folder}/environments'
if { read -r wanted < '${pattern}'; } 2> /dev/null; then
  case "$*" in *"$wanted"*) rm '${pattern}' && echo $$ > '${frozen}' && kill -STOP $$;; esac
fi
exec '${BUNDLED_FFMPEG}' "$@"
`;
  await writeFile(path, script, { mode: 0o755 });
  return {
    path,
    environments: () => readFile(join(folder, 'environments'), 'utf8'),
    /** Freezes the next run whose arguments hold this text. */
    async freezeNext(text) {
      await rm(frozen, { force: true });
      await writeFile(pattern, `${text}\n`);
    },
    frozenPid: () =>
      eventually(async () => {
        const pid = Number.parseInt(await readFile(frozen, 'utf8'));
        expect(pid).toBeGreaterThan(0);
        return pid;
      }),
  };
}
