import { referenceOf } from './score-track.ts';

const FOUR = ['drums', 'bass', 'other', 'vocals'];

it.each([
  [['hi-hat'], { name: 'hihat', parts: ['hihat'], rest: false }, '+hi-hat'],
  [['lead vocals'], { name: 'backing_vocals', parts: ['lead_vocals'], rest: true }, '+mix -lead vocals'],
  [['kick'], { name: 'snare', parts: ['snare'], rest: false }, undefined],
  [FOUR, { name: 'other', parts: ['drums', 'bass', 'vocals'], rest: true }, '+other'],
  [FOUR, { name: 'other', parts: ['kick', 'snare', 'bass', 'vocals'], rest: true }, '+other'],
  [FOUR, { name: 'other', parts: ['drums', 'bass'], rest: true }, '+mix -drums -bass'],
  [[...FOUR, 'piano'], { name: 'other', parts: ['drums', 'bass', 'vocals'], rest: true }, '+mix -drums -bass -vocals'],
])('with the files %j holds %j against %s', (files, output, expected) => {
  const track = { mixture: 'mix', references: Object.fromEntries(files.map((name) => [name, name])) };
  const sum = referenceOf(track, output);
  expect(sum?.map(([file, gain]) => (gain > 0 ? '+' : '-') + file).join(' ')).toBe(expected);
});
