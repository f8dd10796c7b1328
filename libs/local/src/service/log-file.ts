import { appendFileSync, renameSync, statSync } from 'node:fs';

const MAX_LOG_BYTES = 10 * 1024 * 1024;

/** Returns a function that appends a line to `path`. A full file becomes `path`.1, replacing the one before. */
export function logFileWriter(path: string, maxBytes = MAX_LOG_BYTES): (line: string) => void {
  let pending: string[] = [];

  // Opening the file for each batch lets anyone delete or truncate it while the service runs.
  function flush(): void {
    const text = `${pending.join('\n')}\n`;
    pending = [];
    try {
      const sizeBytes = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (sizeBytes > 0 && sizeBytes + Buffer.byteLength(text) > maxBytes) renameSync(path, `${path}.1`);
      appendFileSync(path, text, { mode: 0o600 });
    } catch {
      // A full disk costs log lines, and must not cost the service.
    }
  }

  return (line) => {
    if (pending.push(line) === 1) queueMicrotask(flush);
  };
}
