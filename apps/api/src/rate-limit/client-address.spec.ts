import * as fc from 'fast-check';
import { clientAddress } from './client-address.ts';

const PEER = '10.0.0.1';

it.each([
  ['192.0.2.1', 0, PEER],
  [undefined, 1, PEER],
  ['unknown', 1, PEER],
  ['192.0.2.1', 1, '192.0.2.1'],
  ['192.0.2.1:5000', 1, '192.0.2.1'],
  ['192.0.2.9, 192.0.2.1,198.51.100.1', 2, '192.0.2.1'],
  ['::ffff:192.0.2.1', 1, '192.0.2.1'],
  ['[2001:DB8:0:7::1]:443', 1, '2001:db8:0:7::/64'],
  ['2001:0db8::7:1:2:3:4', 1, '2001:db8:0:7::/64'],
  ['fe80::1%eth0', 1, 'fe80:0:0:0::/64'],
])('reads %s behind %i proxies as %s', (forwardedFor, proxies, expected) => {
  expect(clientAddress(PEER, forwardedFor, proxies)).toBe(expected);
});

it('is not moved by anything that the client puts in the header', () => {
  const property = fc.property(fc.string(), fc.oneof(fc.ipV4(), fc.ipV6()), (claimed, seen) => {
    expect(clientAddress(PEER, `${claimed}, ${seen}`, 1)).toBe(clientAddress(seen, undefined, 0));
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
