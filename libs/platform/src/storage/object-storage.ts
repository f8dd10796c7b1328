import { createWriteStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  HeadBucketCommand,
  HeadObjectCommand,
  ListMultipartUploadsCommand,
  paginateListObjectsV2,
  paginateListParts,
  type S3Client,
  S3ServiceException,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import type { PlatformConfig } from '../config/platform-config.ts';
import { createS3Client } from './s3-client.ts';

export interface MultipartUpload {
  key: string;
  storageUploadId: string;
}

export interface StoredPart {
  partNumber: number;
  etag: string;
}

// 10,000 parts of this size hold the ZIP of the longest job.
const QUICK_UPLOAD = { partSize: 8 * 1024 * 1024, queueSize: 2 };
/** The least memory that S3 allows, for a process that runs many uploads at once. */
export const LEAN_UPLOAD = { partSize: 5 * 1024 * 1024, queueSize: 1 };
const PART_MISMATCHES = ['InvalidPart', 'InvalidPartOrder', 'EntityTooSmall', 'InvalidRequest'];

const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof S3ServiceException && codes.includes(error.name);

/** The bucket. */
export class ObjectStorage {
  readonly #client: S3Client;
  readonly #bucket: string;

  constructor(config: PlatformConfig) {
    this.#client = createS3Client(config, config.S3_ENDPOINT);
    this.#bucket = config.S3_BUCKET;
  }

  async startMultipart(key: string): Promise<string> {
    const { UploadId } = await this.#client.send(new CreateMultipartUploadCommand({ Bucket: this.#bucket, Key: key }));
    if (!UploadId) throw new Error('Storage returned no upload id.');
    return UploadId;
  }

  /** Undefined once the upload has been completed or aborted. */
  async listParts({ key, storageUploadId }: MultipartUpload): Promise<StoredPart[] | undefined> {
    const parts: StoredPart[] = [];
    const input = { Bucket: this.#bucket, Key: key, UploadId: storageUploadId };
    try {
      for await (const { Parts = [] } of paginateListParts({ client: this.#client }, input)) {
        parts.push(...Parts.map(({ PartNumber = 0, ETag = '' }) => ({ partNumber: PartNumber, etag: ETag })));
      }
    } catch (error) {
      if (hasCode(error, 'NoSuchUpload')) return undefined;
      throw error;
    }
    return parts;
  }

  /** True if the object now exists at exactly this size, whether by this call or an earlier one. */
  async completeMultipart(upload: MultipartUpload, parts: StoredPart[], sizeBytes: number): Promise<boolean> {
    try {
      await this.#client.send(
        new CompleteMultipartUploadCommand({
          Bucket: this.#bucket,
          Key: upload.key,
          UploadId: upload.storageUploadId,
          MpuObjectSize: sizeBytes,
          MultipartUpload: { Parts: parts.map(({ partNumber, etag }) => ({ PartNumber: partNumber, ETag: etag })) },
        }),
      );
    } catch (error) {
      if (!hasCode(error, 'NoSuchUpload', ...PART_MISMATCHES)) throw error;
    }
    return (await this.sizeOf(upload.key)) === sizeBytes;
  }

  async sizeOf(key: string): Promise<number | undefined> {
    try {
      return (await this.#client.send(new HeadObjectCommand({ Bucket: this.#bucket, Key: key }))).ContentLength;
    } catch (error) {
      if (hasCode(error, 'NotFound', 'NoSuchKey')) return undefined;
      throw error;
    }
  }

  async read(key: string, signal: AbortSignal): Promise<Readable> {
    const command = new GetObjectCommand({ Bucket: this.#bucket, Key: key });
    return (await this.#client.send(command, { abortSignal: signal })).Body as Readable;
  }

  async downloadToFile(key: string, path: string, signal: AbortSignal): Promise<void> {
    await pipeline(await this.read(key, signal), createWriteStream(path), { signal });
  }

  /** Stores a stream of any length in bounded memory, and returns its size. */
  async upload(
    key: string,
    body: Readable,
    contentType: string,
    signal: AbortSignal,
    parts = QUICK_UPLOAD,
  ): Promise<number> {
    const upload = new Upload({
      client: this.#client,
      params: { Bucket: this.#bucket, Key: key, Body: body, ContentType: contentType },
      ...parts,
    });
    let sizeBytes = 0;
    upload.on('httpUploadProgress', ({ loaded = 0 }) => (sizeBytes = Math.max(sizeBytes, loaded)));
    const abort = (): void => void upload.abort();
    signal.addEventListener('abort', abort);
    try {
      signal.throwIfAborted();
      await upload.done();
    } finally {
      signal.removeEventListener('abort', abort);
      body.destroy();
    }
    return sizeBytes;
  }

  async listKeys(prefix: string): Promise<string[]> {
    const keys: string[] = [];
    for await (const page of paginateListObjectsV2(
      { client: this.#client },
      { Bucket: this.#bucket, Prefix: prefix },
    )) {
      keys.push(...(page.Contents ?? []).flatMap(({ Key }) => Key ?? []));
    }
    return keys;
  }

  async listMultipartUploads(prefix: string): Promise<MultipartUpload[]> {
    const command = new ListMultipartUploadsCommand({ Bucket: this.#bucket, Prefix: prefix });
    const { Uploads = [] } = await this.#client.send(command);
    return Uploads.map(({ Key = '', UploadId = '' }) => ({ key: Key, storageUploadId: UploadId }));
  }

  /** Unfinished uploads go first, so that none can turn into an object after the listing. */
  async deletePrefix(prefix: string): Promise<void> {
    for (const { key, storageUploadId } of await this.listMultipartUploads(prefix)) {
      const command = new AbortMultipartUploadCommand({ Bucket: this.#bucket, Key: key, UploadId: storageUploadId });
      await this.#client.send(command).catch((error: unknown) => {
        if (!hasCode(error, 'NoSuchUpload')) throw error;
      });
    }
    const keys = await this.listKeys(prefix);
    await Promise.all(
      keys.map((key) => this.#client.send(new DeleteObjectCommand({ Bucket: this.#bucket, Key: key }))),
    );
  }

  async ping(signal: AbortSignal): Promise<void> {
    await this.#client.send(new HeadBucketCommand({ Bucket: this.#bucket }), { abortSignal: signal });
  }

  close(): void {
    this.#client.destroy();
  }
}
