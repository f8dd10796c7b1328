import { createRequire } from 'node:module';

/** Read from the package's manifest, which does not load the native library. */
export function onnxruntimeVersion(): string {
  return (createRequire(import.meta.url)('onnxruntime-node/package.json') as { version: string }).version;
}
