import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { StemhouseError } from '#domain';
import { storableText } from '#platform';

const MAX_URL_LENGTH = 4096;

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');
const LOCALHOST = /(^|\.)localhost\.?$/;

/** Ask before parsing: encoding a host name that is not ASCII takes quadratic time. Escaping only adds to the bytes. */
export const isTooLongForUrl = (text: string): boolean => Buffer.byteLength(text) > MAX_URL_LENGTH;

export const refusedUrl = (subject: string, fault: string): StemhouseError =>
  new StemhouseError('url_not_allowed', `${subject} ${fault}.`);

/**
 * An allow list. IPv6 forms that wrap an IPv4 address (mapped, NAT64, 6to4, Teredo) are never public, whatever they
 * wrap: a real host has a plain address too.
 */
export function isPublicAddress(text: string): boolean {
  if (!isIP(text) || !ipaddr.isValid(text)) return false;
  const address = ipaddr.parse(text);
  return address.range() === 'unicast' && (address instanceof ipaddr.IPv4 || address.match(GLOBAL_IPV6));
}

/** Without the brackets of an IPv6 address. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');

/** True if the URL itself says "this machine". A name that merely resolves there does not count. */
export function namesLoopback(url: URL): boolean {
  const host = hostOf(url);
  return isIP(host) ? ipaddr.parse(host).range() === 'loopback' : LOCALHOST.test(host);
}

/**
 * All that can be told without a name server. `URL` has by then turned every spelling of an address (octal, hex, one
 * number, wide digits) into the plain one. Messages never quote the URL, whose path and query are often secret.
 */
export function parseOutgoingUrl(text: string, subject: string, allowLoopback: boolean): URL {
  const tooLong = (): StemhouseError => refusedUrl(subject, `is longer than ${MAX_URL_LENGTH} characters`);
  if (isTooLongForUrl(text)) throw tooLong();
  const url = URL.parse(text);
  if (!url || text !== storableText(text))
    throw refusedUrl(subject, 'is not a full URL, such as https://example.com/path');
  url.hash = '';
  if (url.href.length > MAX_URL_LENGTH) throw tooLong();
  if (url.username || url.password) throw refusedUrl(subject, 'must not hold a user name or password');
  if (allowLoopback && /^https?:$/.test(url.protocol) && namesLoopback(url)) return url;
  if (url.protocol !== 'https:') throw refusedUrl(subject, 'must start with https://');
  const host = hostOf(url);
  if (isIP(host) ? !isPublicAddress(host) : namesLoopback(url)) throw refusedUrl(subject, 'must be a public address');
  return url;
}
