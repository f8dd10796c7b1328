import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { lockDirectory } from '../system/directory-lock.ts';
import { LocalStackError, messageOf } from '../system/errors.ts';
import { readJsonIfPresent, writePrivateJson } from '../system/private-files.ts';
import { startWithTeardown, type Stoppable } from '../system/teardown.ts';
import { runIfKilled } from '../system/watchdog.ts';

/** Raise this when an older release could misread the folder, as after a new major version of Postgres. */
export const FORMAT_VERSION = 2;

const stateSchema = z.object({
  format_version: z.int(),
  storage_port: z.int().min(1).max(65535).optional().catch(undefined),
});

/** The content of local.json. */
export interface Announcement {
  url: string;
  api_key: string;
  admin_api_key: string;
}

export interface DataDirectory extends Stoppable {
  path: string;
  previousStoragePort: number | undefined;
  rememberStoragePort: (port: number) => Promise<void>;
  /** Writes local.json. Scripts take that file to mean "up", so it goes when the service does, even by SIGKILL. */
  announce: (announcement: Announcement) => Promise<Stoppable & { path: string }>;
}

async function create(path: string): Promise<void> {
  // Only a folder that we made is ours to hide from Git.
  if (await mkdir(path, { recursive: true, mode: 0o700 })) await writeFile(join(path, '.gitignore'), '*\n');
}

/** Creates the data folder if need be, and claims it for this process. */
export function openDataDirectory(directory: string): Promise<DataDirectory> {
  const path = resolve(directory);
  const statePath = join(path, 'state.json');
  const announcementPath = join(path, 'local.json');
  const withdraw = (): Promise<void> => rm(announcementPath, { force: true });

  return startWithTeardown(async (teardown) => {
    try {
      await create(path);
      teardown.add(lockDirectory(path, '`stemhouse serve`'));
    } catch (error) {
      if (error instanceof LocalStackError) throw error;
      throw new LocalStackError(`${path} cannot be used as the data folder: ${messageOf(error)}`);
    }
    await withdraw();

    const state = await readJsonIfPresent(statePath, stateSchema);
    if (state && state.format_version > FORMAT_VERSION) {
      throw new LocalStackError(
        `${path} was written by a newer Stemhouse (data format ${state.format_version}; this one reads up to ` +
          `${FORMAT_VERSION}). Upgrade, or choose another folder.`,
      );
    }
    return {
      path,
      previousStoragePort: state?.storage_port,
      rememberStoragePort: (port) =>
        writePrivateJson(statePath, { format_version: FORMAT_VERSION, storage_port: port }),
      announce: (announcement) =>
        startWithTeardown(async (withdrawal) => {
          withdrawal.add(runIfKilled('rm -f "$1"', [announcementPath]));
          withdrawal.add(withdraw);
          await writePrivateJson(announcementPath, announcement);
          return { path: announcementPath };
        }),
    };
  });
}
