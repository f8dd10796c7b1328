import { createHmac, hash } from 'node:crypto';
import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { create as contentDisposition } from 'content-disposition';
import type { PlatformConfig } from '../config/platform-config.ts';
import { createS3Client } from './s3-client.ts';

export interface SignedLink {
  url: string;
  expiresAt: Date;
}

export interface DownloadTarget {
  key: string;
  filename: string;
  disposition: 'attachment' | 'inline';
}

export interface PartTarget {
  key: string;
  storageUploadId: string;
  partNumber: number;
  sizeBytes: number;
}

const ALGORITHM = 'AWS4-HMAC-SHA256';
const UNSIGNED_PAYLOAD = 'UNSIGNED-PAYLOAD';

interface UnsignedRequest {
  method: 'GET' | 'PUT';
  key: string;
  query: Record<string, string>;
  headers: Record<string, string>;
}

/**
 * Makes presigned S3 links. A job's status carries one for each stem, and the SDK's presigner costs more than the rest
 * of that request, so the signature is worked out here. Tests hold every link equal to the SDK's.
 */
export class LinkSigner {
  readonly #client: S3Client;
  readonly #bucket: string;
  readonly #region: string;
  #bucketUrl: Promise<URL> | undefined;
  #signingKey: { madeFrom: string; key: Buffer } | undefined;

  constructor(config: PlatformConfig) {
    this.#client = createS3Client(config, config.S3_PUBLIC_ENDPOINT ?? config.S3_ENDPOINT);
    this.#bucket = config.S3_BUCKET;
    this.#region = config.S3_REGION ?? config.AWS_REGION;
  }

  /** Where browsers will send their requests. */
  async origin(): Promise<string> {
    return (await this.#findBucketUrl()).origin;
  }

  signDownload({ key, filename, disposition }: DownloadTarget, lifetimeSeconds: number): Promise<SignedLink> {
    const query = { 'response-content-disposition': contentDisposition(filename, { type: disposition }) };
    return this.#sign({ method: 'GET', key, query, headers: {} }, lifetimeSeconds);
  }

  /** The length is part of the signature, so storage itself refuses a part of any other size. */
  signPart({ key, storageUploadId, partNumber, sizeBytes }: PartTarget, lifetimeSeconds: number): Promise<SignedLink> {
    const query = { partNumber: String(partNumber), uploadId: storageUploadId };
    return this.#sign({ method: 'PUT', key, query, headers: { 'content-length': String(sizeBytes) } }, lifetimeSeconds);
  }

  /** Signature Version 4, in the query string. */
  async #sign({ method, key, query, headers }: UnsignedRequest, lifetimeSeconds: number): Promise<SignedLink> {
    const { host, origin, pathname } = await this.#findBucketUrl();
    const { accessKeyId, secretAccessKey, sessionToken, expiration } = await this.#client.config.credentials();
    const signedAt = Math.floor(Date.now() / 1000) * 1000;
    const stamp = new Date(signedAt).toISOString().replace(/[-:]|\.000/g, '');
    const scope = `${stamp.slice(0, 8)}/${this.#region}/s3/aws4_request`;
    const path = pathname + key.split('/').map(encodeStrictly).join('/');
    const signedHeaders = sortedEntries({ ...headers, host });
    const headerNames = signedHeaders.map(([name]) => name).join(';');
    const search = sortedEntries({
      'X-Amz-Algorithm': ALGORITHM,
      'X-Amz-Content-Sha256': UNSIGNED_PAYLOAD,
      'X-Amz-Credential': `${accessKeyId}/${scope}`,
      'X-Amz-Date': stamp,
      'X-Amz-Expires': String(lifetimeSeconds),
      'X-Amz-SignedHeaders': headerNames,
      ...(sessionToken && { 'X-Amz-Security-Token': sessionToken }),
      ...query,
    })
      .map(([name, value]) => `${name}=${encodeStrictly(value)}`)
      .join('&');

    const headerLines = signedHeaders.map(([name, value]) => `${name}:${value}\n`).join('');
    const request = [method, path, search, headerLines, headerNames, UNSIGNED_PAYLOAD].join('\n');
    const signature = hmac(
      this.#keyFor(secretAccessKey, scope),
      [ALGORITHM, stamp, scope, hash('sha256', request)].join('\n'),
    );
    // A link dies with the temporary credentials that signed it.
    const expiresAt = new Date(Math.min(signedAt + lifetimeSeconds * 1000, expiration?.getTime() ?? Infinity));
    return { url: `${origin}${path}?${search}&X-Amz-Signature=${signature.toString('hex')}`, expiresAt };
  }

  /** It changes only with the day or the credentials. */
  #keyFor(secret: string, scope: string): Buffer {
    const madeFrom = secret + scope;
    if (this.#signingKey?.madeFrom !== madeFrom) {
      this.#signingKey = { madeFrom, key: scope.split('/').reduce<Buffer>(hmac, Buffer.from(`AWS4${secret}`)) };
    }
    return this.#signingKey.key;
  }

  /** The SDK's endpoint rules decide between path style and virtual hosts, so it is asked for one sample link. */
  #findBucketUrl(): Promise<URL> {
    // An upload's parts are signed together, and must not each ask. A failure, as of credentials, is not kept.
    return (this.#bucketUrl ??= getSignedUrl(
      this.#client,
      new GetObjectCommand({ Bucket: this.#bucket, Key: 'sample' }),
    ).then(
      (link) => new URL('.', link),
      (error: unknown) => {
        this.#bucketUrl = undefined;
        throw error;
      },
    ));
  }
}

function hmac(key: Buffer, text: string): Buffer {
  return createHmac('sha256', key).update(text).digest();
}

function sortedEntries(record: Record<string, string>): [string, string][] {
  return Object.entries(record).sort(([first], [second]) => (first < second ? -1 : 1));
}

function encodeStrictly(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
