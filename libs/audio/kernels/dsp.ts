export * from './dsp/fft';
export * from './dsp/frames';
export * from './dsp/meter';
export * from './dsp/samples';

/** Zeroed, aligned to a cache line, and never freed. It may grow the memory. */
export function allocate(bytes: i32): usize {
  return (heap.alloc(bytes + 64) + 63) & ~63;
}
