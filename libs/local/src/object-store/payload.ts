import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { AwsError } from '../aws/aws-error.ts';
import type { AwsRequest } from '../aws/aws-request.ts';

export const UNSIGNED_PAYLOAD = 'UNSIGNED-PAYLOAD';
/** How the SDK sends a stream: in sized chunks, with its checksum after them. */
const CHUNKED_PAYLOAD = 'STREAMING-UNSIGNED-PAYLOAD-TRAILER';
const CRC32_HEADER = 'x-amz-checksum-crc32';
const MAX_PAYLOAD_BYTES = 5 * 1024 ** 3;
const MAX_LINE_BYTES = 1024;

/** Strips the `aws-chunked` framing from a body, and puts the headers that follow it in `trailers`. */
export async function* decodeChunks(
  body: AsyncIterable<Buffer>,
  trailers: Map<string, string>,
): AsyncGenerator<Buffer> {
  let pending: Buffer = Buffer.alloc(0);
  let bytesLeftInChunk = 0;
  let ended = false;
  for await (const received of body) {
    pending = pending.length > 0 ? Buffer.concat([pending, received]) : received;
    while (pending.length > 0) {
      if (bytesLeftInChunk > 0) {
        const data = pending.subarray(0, bytesLeftInChunk);
        pending = pending.subarray(data.length);
        bytesLeftInChunk -= data.length;
        yield data;
        continue;
      }
      const lineEnd = pending.indexOf('\r\n');
      if (lineEnd < 0 && pending.length <= MAX_LINE_BYTES) break;
      const line = pending.toString('latin1', 0, Math.max(lineEnd, 0));
      if (lineEnd < 0 || !(ended || /^[0-9a-f]*$/i.test(line))) {
        throw new AwsError('InvalidRequest', 'The body is not in aws-chunked encoding.');
      }
      pending = pending.subarray(lineEnd + 2);
      if (line === '') continue;
      if (ended) {
        const [name = '', value = ''] = line.split(':');
        trailers.set(name.toLowerCase(), value.trim());
      } else {
        bytesLeftInChunk = Number.parseInt(line, 16);
        ended = bytesLeftInChunk === 0;
      }
    }
  }
}

function declaredSizeBytes(request: AwsRequest, header: string): number {
  const sizeBytes = Number(request.header(header));
  if (!Number.isInteger(sizeBytes)) throw new AwsError('MissingContentLength', `The request needs a ${header} header.`);
  if (sizeBytes > MAX_PAYLOAD_BYTES) throw new AwsError('EntityTooLarge', 'One request may carry 5 GiB at most.');
  return sizeBytes;
}

/** A request's bytes. Throws after the last of them if they differ from the declared length or a declared digest. */
export async function* verifiedPayload(request: AwsRequest): AsyncGenerator<Buffer> {
  const declaredSha256 = request.header('x-amz-content-sha256') ?? UNSIGNED_PAYLOAD;
  const declaredMd5 = request.header('content-md5');
  const chunked = declaredSha256 === CHUNKED_PAYLOAD;
  const expectedBytes = declaredSizeBytes(request, chunked ? 'x-amz-decoded-content-length' : 'content-length');
  const sha256 = chunked || declaredSha256 === UNSIGNED_PAYLOAD ? undefined : createHash('sha256');
  const md5 = declaredMd5 === undefined ? undefined : createHash('md5');
  const trailers = new Map<string, string>();
  const leadingCrc = request.header(CRC32_HEADER) ?? request.query.get(CRC32_HEADER);
  const mayHaveCrc = chunked || leadingCrc !== null;
  // The connection must survive a failure here, to carry the error back.
  const body = request.message.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;

  let sizeBytes = 0;
  let crc = 0;
  for await (const chunk of chunked ? decodeChunks(body, trailers) : body) {
    sizeBytes += chunk.length;
    if (mayHaveCrc) crc = crc32(chunk, crc);
    sha256?.update(chunk);
    md5?.update(chunk);
    yield chunk;
  }

  if (sizeBytes !== expectedBytes) {
    throw new AwsError('IncompleteBody', `The body has ${sizeBytes} bytes, not the ${expectedBytes} declared.`);
  }
  if (sha256 && sha256.digest('hex') !== declaredSha256) {
    throw new AwsError('XAmzContentSHA256Mismatch', 'The body does not match its signed SHA-256.');
  }
  if (md5 && md5.digest('base64') !== declaredMd5) throw new AwsError('BadDigest', 'The body does not match its MD5.');
  const declaredCrc = trailers.get(CRC32_HEADER) ?? leadingCrc;
  if (declaredCrc && Buffer.from(declaredCrc, 'base64').toString('hex') !== crc.toString(16).padStart(8, '0')) {
    throw new AwsError('BadDigest', 'The body does not match its CRC32.');
  }
}
