import { TestEnvironment } from 'jest-environment-node';

const SHARED_GLOBALS = ['ArrayBuffer', 'BigInt64Array', 'Float32Array', 'Float64Array', 'Int32Array', 'Uint8Array'];

/** Jest gives tests their own typed-array classes, which native addons and Node's own modules do not recognise. */
export default class SharedArraysEnvironment extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    for (const name of SHARED_GLOBALS) this.global[name] = globalThis[name];
  }
}
