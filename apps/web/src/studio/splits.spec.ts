import { splitStems } from './splits.ts';

const POSSIBLE = [
  { stem: 'cymbals', parts: ['ride', 'crash'] },
  { stem: 'drums', parts: ['kick', 'cymbals'] },
  { stem: 'other', parts: ['bass', 'keys'] },
];

it.each([
  [['drums', 'bass'], [], 'drums', '', 'drums bass'],
  [['drums', 'bass'], ['drums'], 'drums cymbals', 'drums', 'kick cymbals bass'],
  [['drums', 'bass'], ['cymbals', 'drums'], 'drums cymbals', 'drums cymbals', 'kick ride crash bass'],
  [['drums', 'bass'], ['cymbals'], 'drums', '', 'drums bass'],
  [['vocals', 'instrumental'], ['drums'], '', '', 'vocals instrumental'],
  [['bass', 'other'], ['other'], '', '', 'bass other'],
])('of %j, with a wish for %j, offers "%s" and splits "%s"', (wholes, wished, ...expected) => {
  const { offered, chosen, stems } = splitStems(wholes, POSSIBLE, wished);
  expect([offered.map(({ stem }) => stem), chosen, stems].map((names) => names.join(' '))).toEqual(expected);
});
