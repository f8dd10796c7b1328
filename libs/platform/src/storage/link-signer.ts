import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { getSignedUrl, S3RequestPresigner } from '@aws-sdk/s3-request-presigner';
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

interface UnsignedRequest {
  method: 'GET' | 'PUT';
  key: string;
  query: Record<string, string>;
  headers: Record<string, string>;
}

/**
 * Makes presigned S3 links. It calls the SDK's presigner directly: `getSignedUrl` builds a whole middleware stack for
 * each link, and a job's status carries one link for each stem.
 */
export class LinkSigner {
  readonly #client: S3Client;
  readonly #bucket: string;
  readonly #presigner: S3RequestPresigner;
  #bucketUrl: URL | undefined;

  constructor(config: PlatformConfig) {
    this.#client = createS3Client(config, config.S3_PUBLIC_ENDPOINT ?? config.S3_ENDPOINT);
    this.#bucket = config.S3_BUCKET;
    const { credentials, region, sha256 } = this.#client.config;
    this.#presigner = new S3RequestPresigner({ credentials, region, sha256 });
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

  async #sign({ method, key, query, headers }: UnsignedRequest, lifetimeSeconds: number): Promise<SignedLink> {
    const { protocol, host, hostname, origin, pathname } = await this.#findBucketUrl();
    const credentials = await this.#client.config.credentials();
    // Signatures count in whole seconds.
    const signingDate = new Date(Math.floor(Date.now() / 1000) * 1000);
    const path = pathname + key.split('/').map(encodeStrictly).join('/');
    const signed = await this.#presigner.presign(
      { method, protocol, hostname, path, query, headers: { ...headers, host } },
      { expiresIn: lifetimeSeconds, signingDate },
    );
    const parameters = Object.entries(signed.query ?? {}).map(
      ([name, value]) => `${name}=${encodeStrictly(String(value))}`,
    );
    // A link dies with the temporary credentials that signed it.
    const expiry = Math.min(
      signingDate.getTime() + lifetimeSeconds * 1000,
      credentials.expiration?.getTime() ?? Infinity,
    );
    return { url: `${origin}${path}?${parameters.join('&')}`, expiresAt: new Date(expiry) };
  }

  /** The SDK's endpoint rules decide between path style and virtual hosts, so it is asked for one sample link. */
  async #findBucketUrl(): Promise<URL> {
    this.#bucketUrl ??= new URL(
      '.',
      await getSignedUrl(this.#client, new GetObjectCommand({ Bucket: this.#bucket, Key: 'sample' })),
    );
    return this.#bucketUrl;
  }
}

function encodeStrictly(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
