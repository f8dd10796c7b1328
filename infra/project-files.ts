import { globSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT_ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The checkout, by paths from its root. `changed` gives a copy in which one file reads differently. */
export class ProjectFiles {
  readonly #changes: ReadonlyMap<string, string>;

  constructor(changes: ReadonlyMap<string, string> = new Map()) {
    this.#changes = changes;
  }

  read(path: string): string {
    return this.#changes.get(path) ?? readFileSync(resolve(PROJECT_ROOT, path), 'utf8');
  }

  find(pattern: string): string[] {
    return globSync(pattern, { cwd: PROJECT_ROOT }).sort();
  }

  changed(path: string, from: string | RegExp, to: string): ProjectFiles {
    const text = this.read(path).replace(from, () => to);
    if (text === this.read(path)) throw new Error(`${path} does not hold ${String(from)}.`);
    return new ProjectFiles(new Map([...this.#changes, [path, text]]));
  }
}
