import { InferenceSession, Tensor } from 'onnxruntime-node';
import { StemhouseError } from '#domain';
import type { Shaped } from '../graph/graph-builder.ts';
import type { Design, Method } from './design.ts';
import type { Dice } from './dice.ts';
import { batchInputs, objectiveOf } from './objective.ts';
import { appendOptimiser, STEP_INPUTS, stepInputs, type Update } from './optimiser.ts';
import { sizeOf, Tape, type Tensors } from './tape.ts';

const FATAL_ONLY = 4;

export type Batch = Record<keyof ReturnType<typeof batchInputs>, Float32Array>;

export interface Hardware {
  provider: 'cpu' | 'cuda';
  threads: number;
}

/** A graph that takes its inputs by name, and gives its outputs in order. */
export interface Program extends AsyncDisposable {
  run(feed: (name: string) => Float32Array): Promise<Float32Array<ArrayBuffer>[]>;
}

export async function compile(tape: Tape, inputs: Shaped[], outputs: Shaped[], hardware: Hardware): Promise<Program> {
  const session = await InferenceSession.create(tape.graph.encode(inputs, outputs), {
    executionProviders: [hardware.provider],
    intraOpNumThreads: hardware.threads,
    enableMemPattern: false,
    logSeverityLevel: FATAL_ONLY,
  }).catch((cause: unknown) => {
    if (hardware.provider === 'cpu') throw cause;
    const message = "Training on cuda needs an NVIDIA GPU, CUDA, cuDNN and onnxruntime's CUDA libraries.";
    throw new StemhouseError('provider_unavailable', message, { cause });
  });
  return {
    async run(feed) {
      const feeds = inputs.map(({ value, shape }): [string, Tensor] => [value, new Tensor(feed(value), shape)]);
      const results = await session.run(Object.fromEntries(feeds));
      return outputs.map(({ value }) => results[value]!.data as Float32Array<ArrayBuffer>);
    },
    [Symbol.asyncDispose]: () => session.release(),
  };
}

export function initialTensors({ parameters, statistics }: Tape, dice: Dice): Tensors {
  const tensors: Tensors = new Map();
  for (const { value, shape, mean, deviation } of parameters) {
    const numbers = new Float32Array(sizeOf(shape));
    for (let index = 0; index < numbers.length; index++) numbers[index] = mean + dice.bell(deviation);
    tensors.set(value, numbers);
  }
  for (const { value, shape, initial } of statistics) tensors.set(value, new Float32Array(sizeOf(shape)).fill(initial));
  return tensors;
}

export function dropoutMasks({ dropoutMasks: masks }: Tape, dice: Dice): Tensors {
  return new Map(
    masks.map(({ value, shape }) => [value, new Float32Array(sizeOf(shape)).map(() => (dice.chance(0.5) ? 2 : 0))]),
  );
}

export interface Measures {
  loss: number;
  /** By example, then by stem. */
  stemEnergy: Float32Array;
  errorEnergy: Float32Array;
  /** By example. */
  mixEnergy: Float32Array;
}

/** A network in training. One run of one graph mixes a batch, goes forward and backward, and updates the weights. */
export class Learner implements AsyncDisposable {
  /** The weights, the running statistics and the optimiser's state. */
  readonly state: Tensors;
  readonly #tape = new Tape({ training: true });
  readonly #updates: Update[];
  readonly #weightDecay: number;
  readonly #stepping: Promise<Program>;
  readonly #measuring: Promise<Program>;

  /** `start` is a checkpoint's state, or the dice for new weights. */
  constructor(design: Design, method: Method, hardware: Hardware, start: Tensors | Dice) {
    const tape = this.#tape;
    const batch = Object.values(batchInputs(design, method.batch));
    const { loss } = objectiveOf(tape, design, method);
    this.#weightDecay = method.weightDecay;
    this.#updates = appendOptimiser(tape, loss);
    this.state = start instanceof Map ? start : initialTensors(tape, start);
    for (const { value, shape } of this.#updates) {
      if (!this.state.has(value)) this.state.set(value, new Float32Array(sizeOf(shape)));
    }
    this.#stepping = compile(
      tape,
      [...batch, ...STEP_INPUTS, ...tape.dropoutMasks, ...this.#updates],
      [loss, ...this.#updates.map(({ next, shape }) => ({ value: next, shape }))],
      hardware,
    );

    const judge = new Tape({ training: false });
    const judged = objectiveOf(judge, design, method);
    const outputs = [judged.loss, judged.stemEnergy, judged.errorEnergy, judged.mixEnergy];
    this.#measuring = compile(judge, [...batch, ...judge.parameters, ...judge.statistics], outputs, hardware);
  }

  async ready(): Promise<void> {
    await Promise.all([this.#stepping, this.#measuring]);
  }

  /** Returns the batch's loss before the update. Steps count from 1. */
  async step(batch: Batch, step: number, learningRate: number, dice: Dice): Promise<number> {
    const feeds = new Map([...Object.entries(batch), ...dropoutMasks(this.#tape, dice)]);
    for (const [index, number] of stepInputs(step, learningRate, this.#weightDecay).entries()) {
      feeds.set(STEP_INPUTS[index]!.value, Float32Array.of(number));
    }
    const [loss, ...next] = await (await this.#stepping).run((name) => feeds.get(name) ?? this.state.get(name)!);
    for (const [index, { value }] of this.#updates.entries()) {
      // Frees it now. The collector would let many steps' worth pile up.
      (this.state.get(value)!.buffer as ArrayBuffer).transfer(0);
      this.state.set(value, next[index]!);
    }
    return loss![0]!;
  }

  async measure(batch: Batch): Promise<Measures> {
    const feeds = new Map([...Object.entries(batch), ...this.state]);
    const [loss, stemEnergy, errorEnergy, mixEnergy] = await (await this.#measuring).run((name) => feeds.get(name)!);
    return { loss: loss![0]!, stemEnergy: stemEnergy!, errorEnergy: errorEnergy!, mixEnergy: mixEnergy! };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const programs = [this.#stepping, this.#measuring];
    await Promise.allSettled(programs.map(async (program) => (await program)[Symbol.asyncDispose]()));
  }
}
