// Loaded into the API before its own code. A timer that is due every millisecond shows how long each turn of the
// event loop takes. The thread's CPU time is the same on a busy machine; the clock also shows waits for a core.
import { isMainThread } from 'node:worker_threads';

export interface Stall {
  cpuMs: number;
  wallMs: number;
}

function now(): Stall {
  const { user, system } = process.threadCpuUsage();
  return { cpuMs: (user + system) / 1000, wallMs: performance.now() };
}

if (isMainThread) {
  let last = now();
  let worst: Stall = { cpuMs: 0, wallMs: 0 };
  const note = (): void => {
    const next = now();
    worst = {
      cpuMs: Math.max(worst.cpuMs, next.cpuMs - last.cpuMs),
      wallMs: Math.max(worst.wallMs, next.wallMs - last.wallMs),
    };
    last = next;
  };
  setInterval(note, 1).unref();
  process.on('message', () => {
    note();
    process.send?.(worst);
    worst = { cpuMs: 0, wallMs: 0 };
  });
}
