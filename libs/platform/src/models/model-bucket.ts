import { createWriteStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import type { PlatformConfig } from '../config/platform-config.ts';
import { listObjects } from '../storage/listings.ts';
import { createS3Client } from '../storage/s3-client.ts';

export interface BucketObject {
  sizeBytes: number;
  /** Changes with every upload. */
  version: string;
}

/** The operator's bucket of models. It is only ever listed and read. */
export class ModelBucket {
  readonly #client: S3Client;
  readonly #bucket: string;

  constructor(config: PlatformConfig, bucket: string) {
    this.#client = createS3Client(config, config.S3_ENDPOINT);
    this.#bucket = bucket;
  }

  /** Every object, by key. */
  async list(abortSignal: AbortSignal): Promise<Map<string, BucketObject>> {
    const objects = await listObjects(this.#client, { Bucket: this.#bucket }, abortSignal);
    return new Map(
      objects.map(({ Key = '', Size = 0, ETag = '', LastModified }) => [
        Key,
        { sizeBytes: Size, version: `${ETag}@${LastModified?.toISOString() ?? ''}` },
      ]),
    );
  }

  async readText(key: string, signal: AbortSignal): Promise<string> {
    return text(await this.#open(key, signal));
  }

  async download(key: string, path: string, signal: AbortSignal): Promise<void> {
    await pipeline(await this.#open(key, signal), createWriteStream(path), { signal });
  }

  async #open(key: string, abortSignal: AbortSignal): Promise<Readable> {
    const { Body } = await this.#client.send(new GetObjectCommand({ Bucket: this.#bucket, Key: key }), { abortSignal });
    return Body as Readable;
  }
}
