import * as fc from 'fast-check';
import { parseCreditPacks } from './credit-packs.ts';

it('reads back any well-formed list, with or without spaces', () => {
  const pack = fc.record({
    id: fc.stringMatching(/^[a-z][a-z0-9-]{0,12}$/),
    credits: fc.integer({ min: 1, max: 999_999 }),
    amountCents: fc.integer({ min: 1, max: 99_999_999 }),
  });
  const packs = fc.uniqueArray(pack, { minLength: 1, selector: ({ id }) => id });
  const property = fc.property(packs, fc.constantFrom('', ' '), (list, gap) => {
    const text = list.map(({ id, credits, amountCents }) => [id, credits, amountCents].join(`${gap}:${gap}`));
    expect(parseCreditPacks(text.join(`,${gap}`))).toMatchObject(list.map((fields) => ({ ...fields })));
  });
  fc.assert(property, { seed: 4 });
});

it.each(['', 'a:40', 'a:0:500', 'a:40:0', 'a:40:5.00', 'a:40:-5', 'a:1:100000000', 'A:1:50', 'a:1:50,a:2:90'])(
  'refuses %j',
  (text) => expect(parseCreditPacks(text)).toBeUndefined(),
);
