import { settle } from './design.ts';
import { Dice } from './dice.ts';
import { compile, dropoutMasks, initialTensors } from './learner.ts';
import { batchInputs, objectiveOf } from './objective.ts';
import { sizeOf, Tape } from './tape.ts';

const SMALL = { stems: ['low', 'high'], fftSize: 128, bins: 32, frames: 16, batch: 3 };

const dot = (first, second) => first.reduce((sum, value, index) => sum + value * second[index], 0);

describe.each([
  ['the U-Net with the L1 loss', { ...SMALL, network: 'unet', layers: 4, channels: 2 }],
  ['the dilated network with the SDR loss', { ...SMALL, network: 'dilated', layers: 6, channels: 6, exhaustive: true }],
])('%s', (_, settings) => {
  test('has the gradients that finite differences give, for every parameter', async () => {
    const { design, method } = settle(settings);
    const dice = new Dice(1);
    const noise = (length, deviation) => new Float32Array(length).map(() => dice.bell(deviation));
    const tape = new Tape({ training: true });
    const { loss } = objectiveOf(tape, design, method);
    const batch = Object.values(batchInputs(design, method.batch));
    const inputs = [...batch, ...tape.dropoutMasks, ...tape.parameters];
    await using program = await compile(tape, inputs, [loss, ...tape.gradients(loss)], { provider: 'cpu', threads: 1 });
    const feeds = new Map([...initialTensors(tape, dice), ...dropoutMasks(tape, dice)]);
    for (const { value, shape } of batch) feeds.set(value, noise(sizeOf(shape), 1));
    // Away from the start, where biases are 0 and gains 1, and so could hide a missing factor.
    for (const { value } of tape.parameters)
      feeds.set(
        value,
        feeds.get(value).map((weight) => weight + dice.bell(0.2)),
      );
    const [, ...gradients] = await program.run((name) => feeds.get(name));

    const errors = {};
    for (const [index, { value: name }] of tape.parameters.entries()) {
      const gradient = gradients[index];
      const length = Math.sqrt(dot(gradient, gradient));
      // Partly along the gradient, to rise above rounding, and partly at random, to find what the gradient lacks.
      const direction = noise(gradient.length, gradient.length ** -0.5).map(
        (value, at) => value + gradient[at] / length,
      );
      const lossAt = async (distance) => {
        const moved = feeds.get(name).map((weight, at) => weight + distance * direction[at]);
        return (await program.run((input) => (input === name ? moved : feeds.get(input))))[0][0];
      };
      // A long step crosses the kinks of ReLUs and a short one drowns in rounding. A wrong gradient fits at neither.
      const misfits = [];
      for (const step of [0.03, 0.01, 0.003]) {
        const slope = ((await lossAt(step)) - (await lossAt(-step))) / (2 * step);
        misfits.push(Math.abs(slope - dot(gradient, direction)) / length);
      }
      errors[name] = Math.min(...misfits);
    }
    expect(Object.keys(errors).length).toBeGreaterThan(20);
    expect(Object.entries(errors).filter(([, error]) => !(error < 0.04))).toEqual([]);
  });
});

test('the default is the classic U-Net', () => {
  const { design, method } = settle({ stems: ['bass'] });
  const tape = new Tape({ training: true });
  objectiveOf(tape, design, { ...method, batch: 1 });
  const kernels = tape.parameters.filter(({ value }) => value.endsWith('.kernel'));

  expect([design.bins, design.frames, method.loss, design.exhaustive]).toEqual([512, 128, 'l1', false]);
  expect(kernels.map(({ shape }) => shape.join('x'))).toEqual(
    [
      '16x1',
      '32x16',
      '64x32',
      '128x64',
      '256x128',
      '512x256',
      '512x256',
      '512x128',
      '256x64',
      '128x32',
      '64x16',
      '32x1',
    ].map((channels) => `${channels}x5x5`),
  );
  expect(tape.dropoutMasks.map(({ shape }) => shape)).toEqual([
    [1, 256, 4, 16],
    [1, 128, 8, 32],
    [1, 64, 16, 64],
  ]);
});
