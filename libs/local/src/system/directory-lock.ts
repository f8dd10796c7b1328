import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { LocalStackError } from './errors.ts';

const SQLITE_BUSY = 5;

/**
 * Claims a folder and returns the function that releases it. SQLite is Node's only way to a kernel file lock, which
 * ends with its process however that dies, so there is never a stale lock to judge.
 */
export function lockDirectory(directory: string, holder: string): () => void {
  const lock = new DatabaseSync(join(directory, 'lock'));
  try {
    // The short wait keeps two simultaneous claims from both failing.
    lock.exec('PRAGMA busy_timeout = 200; PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if ((error as { errcode?: number }).errcode !== SQLITE_BUSY) throw error;
    throw new LocalStackError(`${directory} is in use by another ${holder}. Stop that one, or choose another folder.`);
  }
  return () => lock.close();
}
