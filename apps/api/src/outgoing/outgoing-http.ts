import { type IncomingMessage, request } from 'node:http';
import { isIP } from 'node:net';
import { StemhouseError } from '#domain';
import manifest from '#package.json' with { type: 'json' };
import type { Network } from './network.ts';
import { hostOf, isPublicAddress, namesLoopback, parseOutgoingUrl, refusedUrl } from './url-rules.ts';

interface OutgoingRequest {
  method: 'GET' | 'POST';
  headers: Record<string, string>;
  body?: string;
  /** Ends the exchange at any point, the reading of the answer included. */
  signal: AbortSignal;
}

const MAX_REDIRECTS = 5;
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
const LOOPBACK_ADDRESSES = ['127.0.0.1', '::1'];

const NETWORK_FAULTS: [code: RegExp, cause: string][] = [
  [/^ENOTFOUND$/, 'The host name could not be resolved.'],
  [/^ECONNREFUSED$/, 'The connection was refused.'],
  [/^(ECONNRESET|EPIPE)$/, 'The connection was closed before the answer was complete.'],
  [/^(ETIMEDOUT|EHOSTUNREACH|ENETUNREACH)$/, 'The host could not be reached.'],
  [/CERT|_LEAF_SIGNATURE$/, 'The TLS certificate is expired, untrusted or for another name.'],
  [/SSL|TLS|^EPROTO$/, 'The TLS handshake failed.'],
  [/^HPE_/, 'The answer is not valid HTTP.'],
];

/** Why an exchange failed, in words for the URL's owner. Node's own messages can name our addresses. */
export function describeNetworkFault(error: unknown): string {
  if (error instanceof StemhouseError) return error.message;
  const { code } = Object(error) as { code?: unknown };
  return NETWORK_FAULTS.find(([pattern]) => pattern.test(String(code)))?.[1] ?? 'The connection failed.';
}

/** The only way to a URL that a user gave. A name is resolved once, and what was checked is what is dialled. */
export class OutgoingHttp {
  constructor(
    private readonly network: Network,
    private readonly allowLoopback: boolean,
  ) {}

  /** Throws for a URL that could never be used. `subject` names it in the message. */
  check(url: string, subject: string): URL {
    return parseOutgoingUrl(url, subject, this.allowLoopback);
  }

  /** One exchange on a connection of its own. The caller reads or destroys the answer. */
  async send(text: string, subject: string, { body, ...options }: OutgoingRequest): Promise<IncomingMessage> {
    const url = this.check(text, subject);
    const addresses = await this.addressesOf(url, subject, options.signal);
    const secure = url.protocol === 'https:';
    const target = { addresses, secure, host: hostOf(url), port: Number(url.port || (secure ? 443 : 80)) };
    return new Promise((resolve, reject) => {
      request({
        ...options,
        path: url.pathname + url.search,
        headers: { host: url.host, 'user-agent': `Stemhouse/${manifest.version}`, ...options.headers },
        createConnection: () => this.network.dial(target),
      })
        .on('response', resolve)
        .on('error', reject)
        // An answer that switches protocols brings neither of the events above.
        .on('close', () => reject(Object.assign(new Error('Closed without an answer.'), { code: 'ECONNRESET' })))
        .end(body);
    });
  }

  /** Follows redirects, each under the same rules. Nothing but the URL passes from one request to the next. */
  async get(text: string, subject: string, signal: AbortSignal): Promise<{ url: URL; response: IncomingMessage }> {
    const headers = { accept: '*/*', 'accept-encoding': 'identity' };
    const redirect = `The address that ${subject} redirects to`;
    let url = this.check(text, subject);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await this.send(url.href, redirects ? redirect : subject, { method: 'GET', headers, signal });
      const { location } = response.headers;
      if (!location || !REDIRECT_STATUSES.has(response.statusCode ?? 0)) return { url, response };
      response.destroy();
      // Even where loopback is allowed, a public site must not steer a request to it.
      url = parseOutgoingUrl(URL.parse(location, url.href)?.href ?? '', redirect, namesLoopback(url));
    }
    throw refusedUrl(subject, `redirects more than ${MAX_REDIRECTS} times`);
  }

  private async addressesOf(url: URL, subject: string, signal: AbortSignal): Promise<string[]> {
    signal.throwIfAborted();
    const host = hostOf(url);
    if (isIP(host)) return [host];
    if (namesLoopback(url)) return LOOPBACK_ADDRESSES;
    const found = await this.network.resolve(host, signal);
    signal.throwIfAborted();
    if (found.length === 0) throw Object.assign(new Error('No address.'), { code: 'ENOTFOUND' });
    // Dropping the others, where refusing would do too, keeps hosts reachable from a network with DNS64.
    const addresses = found.filter(isPublicAddress);
    if (addresses.length === 0) throw refusedUrl(subject, 'must be a public address');
    return addresses;
  }
}
