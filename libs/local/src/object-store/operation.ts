import type { OutgoingHttpHeaders } from 'node:http';
import { AwsError } from '../aws/aws-error.ts';
import type { AwsRequest } from '../aws/aws-request.ts';
import type { Blobs } from './blobs.ts';
import type { Catalog } from './catalog.ts';
import { renderXml, type XmlFields } from './xml.ts';

export interface Bucket {
  name: string;
  catalog: Catalog;
  blobs: Blobs;
}

export interface S3Request extends AwsRequest {
  /** Empty for a request to the bucket itself. */
  key: string;
}

export interface S3Reply {
  status?: number;
  headers?: OutgoingHttpHeaders;
  body?: string | AsyncIterable<Buffer>;
}

export type Operation = (bucket: Bucket, request: S3Request) => S3Reply | Promise<S3Reply>;

export const MAX_PAGE_SIZE = 1000;

/** The headers that an object keeps from its upload, and that a `response-*` parameter can override. */
export const OBJECT_HEADERS = ['cache-control', 'content-disposition', 'content-language', 'content-type', 'expires'];

export function headersToKeep({ message }: S3Request): string {
  const kept = Object.entries(message.headers).filter(
    ([name]) => OBJECT_HEADERS.includes(name) || name.startsWith('x-amz-meta-'),
  );
  return JSON.stringify({ 'content-type': 'binary/octet-stream', ...Object.fromEntries(kept) });
}

export const quoted = (etag: string): string => `"${etag}"`;

export const isoTime = (epochMs: number): string => new Date(epochMs).toISOString();

export const xmlReply = (root: string, fields: XmlFields): S3Reply => ({
  headers: { 'content-type': 'application/xml' },
  body: renderXml(root, fields),
});

export function wholeNumber({ query }: S3Request, name: string, fallback: number): number {
  const text = query.get(name);
  if (text === null) return fallback;
  if (!/^\d+$/.test(text)) throw new AwsError('InvalidArgument', `${name} must be a whole number.`);
  return Number(text);
}

/** The first page of `items`, as long as the request's `sizeParameter` allows. */
export function firstPage<T>(
  request: S3Request,
  sizeParameter: string,
  items: Iterable<T>,
): { page: T[]; truncated: boolean } {
  const size = Math.min(wholeNumber(request, sizeParameter, MAX_PAGE_SIZE), MAX_PAGE_SIZE);
  const taken = Iterator.from(items)
    .take(size + 1)
    .toArray();
  return { page: taken.slice(0, size), truncated: size > 0 && taken.length > size };
}
