import { type DisposableTempDir, mkdir, mkdtempDisposable, readdir, rm } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';

const FOLDER_PREFIX = `stemhouse-task-${hostname()}-`;

/** Hands out one folder for each task, so that ffmpeg never has another user's files beside its input. */
export class ScratchSpace {
  private constructor(private readonly root: string) {}

  /** Also removes what killed workers on this host left behind. */
  static async open(root: string = tmpdir()): Promise<ScratchSpace> {
    await mkdir(root, { recursive: true });
    for (const name of await readdir(root)) {
      const pid = name.startsWith(FOLDER_PREFIX) ? Number.parseInt(name.slice(FOLDER_PREFIX.length)) : NaN;
      if (!(pid > 0) || isAnotherLiveProcess(pid)) continue;
      // In a shared temporary folder, another account's leftovers are not ours to remove.
      await rm(join(root, name), { recursive: true, force: true }).catch(() => undefined);
    }
    return new ScratchSpace(root);
  }

  createFolder(): Promise<DisposableTempDir> {
    return mkdtempDisposable(join(this.root, `${FOLDER_PREFIX}${process.pid}-`));
  }
}

function isAnotherLiveProcess(pid: number): boolean {
  try {
    // A restarted container gets the same process id again.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
