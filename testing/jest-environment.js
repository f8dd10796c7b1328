import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const SHARED_GLOBALS = ['ArrayBuffer', 'BigInt64Array', 'Float32Array', 'Float64Array', 'Int32Array', 'Uint8Array'];
const HOT_GLOBALS = [...SHARED_GLOBALS, 'Array', 'Map', 'Math', 'Number', 'Object', 'Set', 'String', 'Symbol'];

/** Jest gives tests their own typed-array classes, which native addons and Node's own modules do not recognise. */
export default class SharedArraysEnvironment extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    for (const name of SHARED_GLOBALS) this.global[name] = globalThis[name];
    // Inside a sandbox every read of a global calls into C++, which cripples sample loops. Constants are read directly.
    runInContext(`const { ${HOT_GLOBALS.join()} } = globalThis;`, this.getVmContext());
  }
}
