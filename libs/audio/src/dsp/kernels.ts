import { readFileSync } from 'node:fs';
import { builtFile } from '../built-file.ts';

type Address = number;

/** What the modules in `libs/audio/kernels` export. Their sources say what each function does. */
interface Modules {
  dsp: {
    allocate(bytes: number): Address;

    slotSamples(): number;
    firstSlot(): Address;
    peak(count: number): number;
    sumOfSquares(count: number): number;
    shiftAndScale(count: number, offset: number, gain: number): void;
    addProduct(count: number): void;
    add(count: number): void;
    multiply(count: number): void;
    divide(count: number): void;
    magnitude(count: number): void;
    clearWide(count: number): void;
    addToWide(count: number, gain: number): void;
    roundWide(count: number): void;
    quantize(count: number, scale: number, sampleBytes: number): void;
    zip(frames: number): void;
    spread(frames: number, channel: number, channels: number): void;
    gather(frames: number, channel: number, channels: number): void;

    meterValues(): Address;
    meter(left: Address, right: Address, frames: number, ...rates: number[]): void;

    prepareFft(size: number): void;
    forwardFft(samples: Address, spectrum: Address): void;
    inverseFft(spectrum: Address, samples: Address): void;
    cutFrames(signal: Address, hopBytes: number, window: Address, tile: Address, scale: number): void;
    addFrames(signal: Address, hopBytes: number, window: Address, tile: Address): void;
    applyGains(signal: Address, gains: Address, count: number, gain: number): void;
    setShape(size: number, bins: number, spectrum: Address): void;
    keepTile(tile: Address, frame: number): void;
    fetchTile(tile: Address, frame: number): void;
    setLayout(frameBytes: number, binBytes: number): void;
    readPatch(real: Address, imaginary: Address, frame: number, frames: number, bin: number, bins: number): void;
    writePatch(real: Address, imaginary: Address, frame: number, frames: number, bin: number, bins: number): void;
  };
  mp3: {
    open(sampleRate: number, channels: number): void;
    maxInputFrames(): number;
    inlet(channel: number): Address;
    accept(frames: number): number;
    encode(): number;
    outlet(): Address;
  };
}

export type Kernels<Name extends keyof Modules> = Modules[Name] & { memory: { buffer: ArrayBuffer } };

/** Node has it, but only the browser's type definitions describe it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

const compiled = new Map<string, object>();

/** An instance with a memory of its own, which is collected with it. */
export function loadKernels<Name extends keyof Modules>(name: Name): Kernels<Name> {
  const module = compiled.get(name) ?? new WebAssembly.Module(readFileSync(builtFile(`dsp/${name}.wasm`)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module).exports as Kernels<Name>;
}
