import { isIP } from 'node:net';

const WITH_PORT = /^(?:\[(.+)\](?::\d+)?|([\d.]+):\d+)$/;

/**
 * The address that limits are counted against. Each trusted proxy appends the peer it saw to X-Forwarded-For, so the
 * list is read from the right: whatever stands further left is the client's own claim.
 */
export function clientAddress(peer: string, forwardedFor: string | undefined, trustedProxies: number): string {
  const hops = trustedProxies > 0 ? forwardedFor?.split(',').slice(-trustedProxies) : undefined;
  const reported = hops?.[0]?.trim().replace(WITH_PORT, '$1$2') ?? '';
  const address = isIP(reported) ? reported : peer;
  return isIP(address) === 6 ? networkOf(address) : address;
}

/** One subscriber holds a whole IPv6 /64, and could otherwise use a new address for each request. */
function networkOf(address: string): string {
  // The URL parser gives every spelling one form, in hexadecimal groups.
  const canonical = new URL(`http://[${address.replace(/%.*/s, '')}]`).hostname.slice(1, -1);
  const [head = [], tail = []] = canonical.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  if (groups.slice(0, 6).join(':') !== '0:0:0:0:0:ffff') return `${groups.slice(0, 4).join(':')}::/64`;
  // An IPv4 client of a dual-stack socket.
  return groups
    .slice(6)
    .map((group) => parseInt(group, 16))
    .flatMap((pair) => [pair >> 8, pair & 255])
    .join('.');
}
