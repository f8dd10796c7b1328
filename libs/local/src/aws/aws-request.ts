import type { IncomingMessage } from 'node:http';
import { AwsError } from './aws-error.ts';

export interface AwsRequest {
  message: IncomingMessage;
  method: string;
  /** Percent-decoded and otherwise untouched: to S3, `..` and `//` are ordinary parts of a key. */
  path: string;
  query: URLSearchParams;
  header: (name: string) => string | undefined;
}

export function parseRequest(message: IncomingMessage): AwsRequest {
  const [rawPath = '', ...rawQuery] = (message.url ?? '').split('?');
  let path: string;
  try {
    path = decodeURIComponent(rawPath);
  } catch {
    throw new AwsError('InvalidURI', 'The path is not valid percent-encoded UTF-8.');
  }
  return {
    message,
    method: message.method ?? '',
    path,
    query: new URLSearchParams(rawQuery.join('?')),
    header: (name) => message.headersDistinct[name]?.join(','),
  };
}

const MAX_DOCUMENT_BYTES = 4 * 1024 * 1024;

/** Collects a body that is a JSON or XML document, not an object's bytes. */
export async function readDocument(body: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let sizeBytes = 0;
  for await (const chunk of body) {
    sizeBytes += chunk.length;
    if (sizeBytes > MAX_DOCUMENT_BYTES) throw new AwsError('EntityTooLarge', 'The request body is too large.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
