import { fileURLToPath } from 'node:url';

/** Processes and threads always run compiled code, also when this library is itself loaded from source. */
export function builtFile(pathInLibrary: string): string {
  return fileURLToPath(new URL(`dist/libs/audio/src/${pathInLibrary}`, import.meta.resolve('#package.json')));
}
