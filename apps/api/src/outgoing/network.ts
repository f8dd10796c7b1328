import { Resolver } from 'node:dns/promises';
import { connect, isIP, type LookupFunction } from 'node:net';
import type { Duplex } from 'node:stream';
import { connect as connectTls } from 'node:tls';

export interface DialTarget {
  /** The only addresses that may be connected to. */
  addresses: string[];
  port: number;
  /** What the certificate must name. */
  host: string;
  secure: boolean;
}

/** The two steps that leave the process. */
export interface Network {
  resolve: (host: string, signal: AbortSignal) => Promise<string[]>;
  dial: (target: DialTarget) => Duplex;
}

export const systemNetwork: Network = {
  // `dns.lookup` would hold one of Node's few pool threads for as long as a stranger's name server cares to stall.
  async resolve(host, signal) {
    const resolver = new Resolver({ timeout: 2_000, tries: 2 });
    const cancel = (): void => resolver.cancel();
    signal.addEventListener('abort', cancel);
    const answers = await Promise.allSettled([resolver.resolve4(host), resolver.resolve6(host)]);
    signal.removeEventListener('abort', cancel);
    return answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
  },

  dial({ addresses, port, host, secure }) {
    const pinned = addresses.map((address) => ({ address, family: isIP(address) }));
    const lookup: LookupFunction = (_host, _options, done) => process.nextTick(done, null, pinned);
    const options = { host, port, lookup, autoSelectFamily: true };
    return secure ? connectTls({ ...options, servername: isIP(host) ? undefined : host }) : connect(options);
  },
};
