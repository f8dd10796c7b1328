import { randomUUID } from 'node:crypto';
import { DatabaseSync, type SQLInputValue } from 'node:sqlite';
import type { StoredBlob } from './blobs.ts';

/** A finished object, or a multipart upload, which has no ETag until it is completed. */
export interface Entry {
  id: string;
  key: string;
  /** JSON: the headers given at upload, to be sent back with the object. */
  headers: string;
  modifiedAt: number;
}

export interface StoredObject extends Entry {
  etag: string;
  sizeBytes: number;
}

export interface Part extends StoredBlob {
  number: number;
  modifiedAt: number;
}

const SCHEMA = `
  PRAGMA journal_mode = WAL;
  CREATE TABLE IF NOT EXISTS entries (
    id TEXT PRIMARY KEY, key TEXT NOT NULL, headers TEXT NOT NULL, modifiedAt INTEGER NOT NULL,
    etag TEXT, sizeBytes INTEGER
  );
  CREATE UNIQUE INDEX IF NOT EXISTS objects ON entries (key) WHERE etag IS NOT NULL;
  CREATE TABLE IF NOT EXISTS parts (
    entryId TEXT NOT NULL, number INTEGER NOT NULL, id TEXT NOT NULL, sizeBytes INTEGER NOT NULL,
    md5 TEXT NOT NULL, modifiedAt INTEGER NOT NULL, PRIMARY KEY (entryId, number)
  );`;

/** Which blobs make up which object. Every change is one transaction, and returns the blobs that it left unused. */
export class Catalog {
  private readonly database: DatabaseSync;

  constructor(path: string) {
    this.database = new DatabaseSync(path);
    this.database.exec(SCHEMA);
  }

  close(): void {
    this.database.close();
  }

  blobIds(): Set<string> {
    return new Set(this.query<Part>('SELECT id FROM parts').map(({ id }) => id));
  }

  findObject(key: string): StoredObject | undefined {
    return this.query<StoredObject>('SELECT * FROM entries WHERE key = ? AND etag IS NOT NULL', key)[0];
  }

  /** In the order of their UTF-8 bytes, as S3 lists them. */
  *objects(prefix: string, afterKey: string): Generator<StoredObject> {
    const statement = this.database.prepare(
      'SELECT * FROM entries WHERE etag IS NOT NULL AND key >= max(:prefix, :afterKey) AND key != :afterKey ORDER BY key',
    );
    for (const object of statement.iterate({ prefix, afterKey }) as Iterable<unknown> as Iterable<StoredObject>) {
      if (!object.key.startsWith(prefix)) return;
      yield object;
    }
  }

  findUpload(key: string, id: string): Entry | undefined {
    return this.query<Entry>('SELECT * FROM entries WHERE id = ? AND key = ? AND etag IS NULL', id, key)[0];
  }

  uploads(prefix: string, afterKey: string, afterId: string | null): Entry[] {
    const sql = 'SELECT * FROM entries WHERE etag IS NULL AND (key > ? OR (key = ? AND id > ?)) ORDER BY key, id';
    return this.query<Entry>(sql, afterKey, afterKey, afterId).filter(({ key }) => key.startsWith(prefix));
  }

  parts(entryId: string): Part[] {
    return this.query<Part>('SELECT * FROM parts WHERE entryId = ? ORDER BY number', entryId);
  }

  createUpload(key: string, headers: string): string {
    const id = randomUUID();
    this.query('INSERT INTO entries (id, key, headers, modifiedAt) VALUES (?, ?, ?, ?)', id, key, headers, Date.now());
    return id;
  }

  putPart(uploadId: string, number: number, { id, sizeBytes, md5 }: StoredBlob): string[] {
    return this.transaction(() => {
      const replaced = this.dropParts('entryId = ? AND number = ?', uploadId, number);
      this.query('INSERT INTO parts VALUES (?, ?, ?, ?, ?, ?)', uploadId, number, id, sizeBytes, md5, Date.now());
      return replaced;
    });
  }

  /** Turns an upload into the object at its key, made of these parts alone. No bytes are copied. */
  completeUpload(upload: Pick<Entry, 'id' | 'key'>, parts: readonly StoredBlob[], etag: string): string[] {
    const keptIds = JSON.stringify(parts.map(({ id }) => id));
    const sizeBytes = totalSizeBytes(parts);
    return this.transaction(() => {
      const replaced = this.deleteObjects([upload.key]);
      const leftOut = this.dropParts('entryId = ? AND id NOT IN (SELECT value FROM json_each(?))', upload.id, keptIds);
      const sql = 'UPDATE entries SET etag = ?, sizeBytes = ?, modifiedAt = ? WHERE id = ?';
      this.query(sql, etag, sizeBytes, Date.now(), upload.id);
      return [...replaced, ...leftOut];
    });
  }

  putObject(key: string, headers: string, blob: StoredBlob): string[] {
    return this.transaction(() => {
      const id = this.createUpload(key, headers);
      this.putPart(id, 1, blob);
      return this.completeUpload({ id, key }, [blob], blob.md5);
    });
  }

  deleteObjects(keys: readonly string[]): string[] {
    return this.transaction(() =>
      keys.flatMap((key) => {
        const object = this.findObject(key);
        return object ? this.deleteEntry(object.id) : [];
      }),
    );
  }

  deleteEntry(id: string): string[] {
    return this.transaction(() => {
      this.query('DELETE FROM entries WHERE id = ?', id);
      return this.dropParts('entryId = ?', id);
    });
  }

  private dropParts(condition: string, ...values: SQLInputValue[]): string[] {
    return this.query<Part>(`DELETE FROM parts WHERE ${condition} RETURNING id`, ...values).map(({ id }) => id);
  }

  private query<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.database.prepare(sql).all(...values) as Row[];
  }

  private transaction<T>(change: () => T): T {
    const inTransaction = (): boolean => this.database.isTransaction;
    if (inTransaction()) return change();
    this.database.exec('BEGIN');
    try {
      const result = change();
      this.database.exec('COMMIT');
      return result;
    } finally {
      // A full disk rolls back by itself.
      if (inTransaction()) this.database.exec('ROLLBACK');
    }
  }
}

export const totalSizeBytes = (blobs: readonly StoredBlob[]): number =>
  blobs.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
