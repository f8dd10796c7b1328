import * as fc from 'fast-check';
import { toCsv } from './csv.ts';

const cellFor = (value) => toCsv([{ a: value }]).slice('\ufeff"a"\r\n'.length, -2);

test('writes a header, quotes text and leaves numbers as numbers', () => {
  const rows = [{ name: 'Björk, "live"', credits: -4, refunded: true, error: null }];
  expect(toCsv(rows)).toBe('\ufeff"name","credits","refunded","error"\r\n"Björk, ""live""",-4,true,\r\n');
});

test.each(['=1+1', '+1', '-1', '@SUM(A1)', '  =1', '\u200b=1', '＝1'])('makes text of %j', (formula) => {
  expect(cellFor(formula)).toBe(`"'${formula}"`);
});

test('no cell starts a formula, also when a spreadsheet splits on semicolons, and only apostrophes are added', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@;,"\t\r\n a1') });
  fc.assert(
    fc.property(text, (value) => {
      const content = cellFor(value).slice(1, -1).replaceAll('""', '"');
      expect(content.replaceAll("'", '')).toBe(value);
      for (const piece of content.split(/[;\t\r\n]/)) expect(piece).not.toMatch(/^\s*[=+\-@]/);
    }),
    { seed: 1, numRuns: 500 },
  );
});
