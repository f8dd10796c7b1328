// Compiles the engine's sample loops from AssemblyScript to WebAssembly with SIMD, which needs no C compiler.
import { globSync, mkdirSync, renameSync } from 'node:fs';
import { unlessCurrent } from './stamp.js';

const SOURCES = 'libs/audio/kernels';
/** Beside the code that loads them, so that whatever ships that ships these. */
const OUTPUT = 'dist/libs/audio/src/dsp';
const MODULES = ['dsp', 'mp3'];
const FLAGS = '-O3 --enable simd,relaxed-simd --runtime stub --noAssert --uncheckedBehavior always --use abort='.split(
  ' ',
);
/** It is about vectors that cross into JavaScript, and ours pass only between the kernels' files. */
const NO_VECTOR_WARNING = ['--disableWarning', '112'];

async function compile() {
  const { main } = await import('assemblyscript/asc');
  mkdirSync(OUTPUT, { recursive: true });
  for (const name of MODULES) {
    const output = `${OUTPUT}/${name}.wasm`;
    const unfinished = `${output}.${process.pid}`;
    const { error } = await main([`${SOURCES}/${name}.ts`, '-o', unfinished, ...FLAGS, ...NO_VECTOR_WARNING], {
      stderr: process.stderr,
    });
    if (error) throw error;
    renameSync(unfinished, output);
  }
}

/** From the repository's root. */
export function buildKernels() {
  const inputs = [...globSync(`${SOURCES}/**/*.ts`).sort(), 'tools/build-kernels.js'];
  return unlessCurrent(`${OUTPUT}/kernels.stamp`, [...inputs, 'node_modules/assemblyscript/package.json'], compile);
}
