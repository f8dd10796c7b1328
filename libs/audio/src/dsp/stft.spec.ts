import * as fc from 'fast-check';
import { signalToErrorDb, syntheticSong } from '#testing/audio-fixtures';
import { RealFft } from './real-fft.ts';
import { periodicHann, Stft } from './stft.ts';

async function centredStft(size, hop, signalLength, scale) {
  const [frames, bins] = [Math.floor(signalLength / hop) + 1, size / 2 + 1];
  const shape = {
    window: periodicHann(size),
    hop,
    signalLength,
    padding: size / 2,
    frames,
    bins,
    scale,
    droppedFrames: 0,
  };
  const view = {
    data: new Float32Array(2 * frames * bins),
    offset: 0,
    frameStride: 1,
    binStride: frames,
    imaginaryStride: frames * bins,
  };
  return { stft: await Stft.create(shape), view, frames, bins };
}

it.each([4, 32, 64, 96, 102])(
  'matches the definition of the transform of size %i, with mirrored edges',
  async (size) => {
    const [hop, scale] = [13, 0.25];
    const [signal] = syntheticSong({ frames: 250 }).channels;
    const { stft, view, frames, bins } = await centredStft(size, hop, signal.length, scale);
    stft.forward(signal, view);

    const mirrored = (index) => signal[index < signal.length ? Math.abs(index) : 2 * (signal.length - 1) - index];
    const window = periodicHann(size);
    const expected = view.data.map((_, cell) => {
      const [frame, bin, imaginary] = [cell % frames, Math.floor(cell / frames) % bins, cell >= frames * bins];
      return window.reduce((sum, weight, index) => {
        const angle = (-2 * Math.PI * bin * index) / size;
        return (
          sum +
          scale * weight * mirrored(frame * hop + index - size / 2) * (imaginary ? Math.sin(angle) : Math.cos(angle))
        );
      }, 0);
    });
    expect(signalToErrorDb([expected], [view.data])).toBeGreaterThan(120);
  },
);

it('inverts itself at any length, also at sizes that are not powers of two', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(2048, 4096, 5120, 6144, 7680),
      fc.integer({ min: 8_000, max: 20_000 }),
      async (size, length) => {
        const [signal] = syntheticSong({ frames: length }).channels;
        const { stft, view } = await centredStft(size, 512, length, 1 / 64);
        const rebuilt = new Float32Array(length);
        stft.forward(signal, view);
        stft.addInverse(view, rebuilt);
        expect(signalToErrorDb([signal], [rebuilt])).toBeGreaterThan(110);
      },
    ),
    { seed: 1, numRuns: 15 },
  );
});

it('gives the same spectrum in any layout, and leaves the cells between alone', async () => {
  const [signal] = syntheticSong({ frames: 9_000 }).channels;
  const { stft, view, frames, bins } = await centredStft(4096, 441, signal.length, 1);
  stft.forward(signal, view);
  // RoFormer's: the second of two channels, with real and imaginary parts side by side.
  const data = new Float32Array(4 * frames * bins).fill(7);
  const woven = { data, offset: 2 * frames, frameStride: 2, binStride: 4 * frames, imaginaryStride: 1 };
  stft.forward(signal, woven);
  const expected = data.map((_, cell) => {
    const [bin, inRow] = [Math.floor(cell / (4 * frames)), (cell % (4 * frames)) - 2 * frames];
    return inRow < 0 ? 7 : view.data[((inRow % 2) * bins + bin) * frames + (inRow >> 1)];
  });
  expect(signalToErrorDb([expected], [data])).toBe(Infinity);
  expect(signalToErrorDb([signal.map((sample) => 3 * sample)], [stft.inverse(woven, 3)])).toBeGreaterThan(120);
});

it('refuses an odd size', async () => {
  await expect(RealFft.create(225)).rejects.toThrow(RangeError);
});
