import { setFlagsFromString } from 'node:v8';

/**
 * For a process that moves hundreds of megabytes in small buffers. By default V8 starts a full collection before the
 * minor one that would have freed them, and with a large heap those cost as much as the transfers. It reads this flag
 * afresh for each buffer.
 */
export function collectBuffersEarly(): void {
  setFlagsFromString('--scavenger-max-new-space-capacity-mb=8');
}
