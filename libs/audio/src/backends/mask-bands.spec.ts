import { Dice } from '../training/dice.ts';
import { bandEdges } from './mask-bands.ts';

test('bands cover every bin once, whatever their number', () => {
  const dice = new Dice(1);
  for (let trial = 0; trial < 300; trial++) {
    const fftSize = 32 * Math.round(dice.scaled(2, 512));
    const count = trial % 10 === 0 ? fftSize / 2 + 1 : Math.round(dice.scaled(8, fftSize / 2));
    const edges = bandEdges(fftSize, count);
    expect([edges.length, edges[0], edges.at(-1)]).toEqual([count + 1, 0, fftSize / 2 + 1]);
    expect(edges.every((edge, band) => band === 0 || edge > edges[band - 1])).toBe(true);
  }
});

test('the edges that trained models depend on stay where they are', () => {
  const sample = (edges, step) => [...edges].filter((_, band) => band % step === 0);
  expect(sample(bandEdges(3_072, 96), 12)).toEqual([0, 12, 25, 50, 100, 197, 391, 775, 1537]);
  expect(sample(bandEdges(4_096, 512), 64)).toEqual([0, 64, 128, 204, 323, 513, 814, 1291, 2049]);
});
