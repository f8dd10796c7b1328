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
  PutObjectCommand,
  type S3Client,
  S3ServiceException,
  UploadPartCommand,
  UploadPartCopyCommand,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import type { PlatformConfig } from '../config/platform-config.ts';
import { callSignal, runToEnd } from '../runtime/call-scope.ts';
import { pause } from '../runtime/time.ts';
import { listObjects, listParts, listUploads, type MultipartUpload, type StoredPart } from './listings.ts';
import { soleKeyUnder } from './object-keys.ts';
import { findStored, type Piece, readPieces, totalBytesOf } from './pieces.ts';
import { createS3Client } from './s3-client.ts';

export type { MultipartUpload, StoredPart };
export type { FilePiece, Piece } from './pieces.ts';

/** 10,000 parts of this size hold the ZIP of the longest job. */
const PART_BYTES = 8 * 1024 * 1024;
const PARTS_AT_ONCE = 4;
const QUICK_UPLOAD = { partSize: PART_BYTES, queueSize: 2 };
/** The least memory that S3 allows, for a process that runs many uploads at once. */
export const LEAN_UPLOAD = { partSize: 5 * 1024 * 1024, queueSize: 1 };
const COMPLETION_WAITS_MS = [0, 250, 1000, 4000];
const ABORT_TIMEOUT_MS = 2_000;
const DELETES_AT_ONCE = 16;
/** The second is Ceph's. */
const UPLOAD_IS_GONE = ['NoSuchUpload', 'NoSuchKey'];
const CANNOT_COPY = ['NotImplemented', 'InvalidArgument', 'InvalidRequest'];
const PART_MISMATCHES = ['InvalidPart', 'InvalidPartOrder', 'EntityTooSmall', 'InvalidRequest'];

const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof S3ServiceException && codes.includes(error.name);

/** The bucket. Reads end with the current call scope, and writes do not. */
export class ObjectStorage {
  readonly #client: S3Client;
  readonly #bucket: string;
  /** Allocating megabytes for each file would bring on a full garbage collection for each. */
  readonly #spareBuffers: Buffer[] = [];
  #findsUploadsByPrefix: boolean;

  constructor(config: PlatformConfig) {
    this.#client = createS3Client(config, config.S3_ENDPOINT);
    this.#bucket = config.S3_BUCKET;
    this.#findsUploadsByPrefix = config.S3_ENDPOINT === undefined;
  }

  async startMultipart(key: string, contentType?: string): Promise<string> {
    const command = new CreateMultipartUploadCommand({ Bucket: this.#bucket, Key: key, ContentType: contentType });
    const { UploadId } = await this.#client.send(command);
    if (!UploadId) throw new Error('Storage returned no upload id.');
    return UploadId;
  }

  /** Undefined once the upload has been completed or aborted. */
  async listParts({ key, storageUploadId }: MultipartUpload): Promise<StoredPart[] | undefined> {
    try {
      return await listParts(this.#client, { Bucket: this.#bucket, Key: key, UploadId: storageUploadId });
    } catch (error) {
      if (hasCode(error, ...UPLOAD_IS_GONE)) return undefined;
      throw error;
    }
  }

  /** True if the object now exists at exactly this size, whether by this call or an earlier one. */
  completeMultipart(upload: MultipartUpload, parts: StoredPart[], sizeBytes: number): Promise<boolean> {
    const command = this.#completion(upload, parts, sizeBytes);
    return runToEnd(async () => {
      try {
        await this.#client.send(command);
      } catch (error) {
        // Ceph's answer while another completion runs, and ever after, where S3 says NoSuchUpload.
        const wasOvertaken = hasCode(error, 'InternalError') && (await this.#endsSoon(upload));
        if (!wasOvertaken && !hasCode(error, ...UPLOAD_IS_GONE, ...PART_MISMATCHES)) throw error;
      }
      return (await this.sizeOf(upload.key)) === sizeBytes;
    });
  }

  #completion(upload: MultipartUpload, parts: StoredPart[], sizeBytes: number): CompleteMultipartUploadCommand {
    return new CompleteMultipartUploadCommand({
      Bucket: this.#bucket,
      Key: upload.key,
      UploadId: upload.storageUploadId,
      MpuObjectSize: sizeBytes,
      MultipartUpload: { Parts: parts.map(({ partNumber, etag }) => ({ PartNumber: partNumber, ETag: etag })) },
    });
  }

  async #endsSoon(upload: MultipartUpload): Promise<boolean> {
    for (const waitMs of COMPLETION_WAITS_MS) {
      await pause(waitMs);
      if ((await this.listParts(upload)) === undefined) return true;
    }
    return false;
  }

  async sizeOf(key: string): Promise<number | undefined> {
    try {
      const command = new HeadObjectCommand({ Bucket: this.#bucket, Key: key });
      return (await this.#client.send(command, { abortSignal: callSignal() })).ContentLength;
    } catch (error) {
      if (hasCode(error, 'NotFound', 'NoSuchKey')) return undefined;
      throw error;
    }
  }

  async read(key: string, signal?: AbortSignal): Promise<Readable> {
    const command = new GetObjectCommand({ Bucket: this.#bucket, Key: key });
    return (await this.#client.send(command, { abortSignal: callSignal(signal) })).Body as Readable;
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

  /** Stores the pieces end to end and returns their size. Parts that storage already has are copied there, and the rest are read into a few buffers. */
  async uploadPieces(key: string, pieces: readonly Piece[], contentType: string, signal: AbortSignal): Promise<number> {
    signal.throwIfAborted();
    const sizeBytes = totalBytesOf(pieces);
    const target = { Bucket: this.#bucket, Key: key };
    if (sizeBytes <= PART_BYTES) {
      await this.#sendPart(pieces, 0, (Body) =>
        this.#client.send(new PutObjectCommand({ ...target, Body, ContentType: contentType }), { abortSignal: signal }),
      );
      return sizeBytes;
    }

    const upload = { key, storageUploadId: await this.startMultipart(key, contentType) };
    try {
      const parts = await this.#uploadParts(upload, pieces, signal);
      await this.#client.send(this.#completion(upload, parts, sizeBytes));
      return sizeBytes;
    } catch (error) {
      // If this fails too, the parts go when their prefix is deleted.
      const abort = new AbortMultipartUploadCommand({ ...target, UploadId: upload.storageUploadId });
      await this.#client.send(abort, { abortSignal: AbortSignal.timeout(ABORT_TIMEOUT_MS) }).catch(() => undefined);
      throw error;
    }
  }

  /** The first failure ends the other transfers, and is raised once they have ended. */
  async #uploadParts(upload: MultipartUpload, pieces: readonly Piece[], signal: AbortSignal): Promise<StoredPart[]> {
    const count = Math.ceil(totalBytesOf(pieces) / PART_BYTES);
    const waiting = new Array(count).keys();
    const parts: StoredPart[] = [];
    const failure = new AbortController();
    const abortSignal = AbortSignal.any([signal, failure.signal]);
    const sendInTurn = async (): Promise<void> => {
      for (const index of waiting) {
        const part = { Bucket: this.#bucket, Key: upload.key, UploadId: upload.storageUploadId, PartNumber: index + 1 };
        const stored = findStored(pieces, index * PART_BYTES, PART_BYTES);
        const send = async (Body: Buffer): Promise<string> =>
          (await this.#client.send(new UploadPartCommand({ ...part, Body }), { abortSignal })).ETag ?? '';
        const etag =
          (stored && (await this.#copyPart(part, stored, abortSignal))) ?? (await this.#sendPart(pieces, index, send));
        parts[index] = { partNumber: part.PartNumber, etag };
      }
    };
    const senders = Array.from({ length: Math.min(count, PARTS_AT_ONCE) }, sendInTurn);
    await Promise.all(senders.map((sender) => sender.catch((error: unknown) => failure.abort(error))));
    abortSignal.throwIfAborted();
    return parts;
  }

  /** Only the buffer of a request that was answered is used again, since a socket may still be reading any other. */
  async #sendPart<Answer>(
    pieces: readonly Piece[],
    index: number,
    send: (body: Buffer) => Promise<Answer>,
  ): Promise<Answer> {
    const buffer = this.#spareBuffers.pop() ?? Buffer.allocUnsafe(PART_BYTES);
    const answer = await send(await readPieces(pieces, index * PART_BYTES, buffer));
    if (this.#spareBuffers.length < PARTS_AT_ONCE) this.#spareBuffers.push(buffer);
    return answer;
  }

  /** Returns the part's ETag, or undefined from a server that cannot copy. */
  async #copyPart(
    part: { Bucket: string; Key: string; UploadId: string; PartNumber: number },
    { key, from }: { key: string; from: number },
    abortSignal: AbortSignal,
  ): Promise<string | undefined> {
    const command = new UploadPartCopyCommand({
      ...part,
      CopySource: [this.#bucket, ...key.split('/')].map(encodeURIComponent).join('/'),
      CopySourceRange: `bytes=${from}-${from + PART_BYTES - 1}`,
    });
    try {
      return (await this.#client.send(command, { abortSignal })).CopyPartResult?.ETag;
    } catch (error) {
      if (hasCode(error, ...CANNOT_COPY)) return undefined;
      throw error;
    }
  }

  /** Passes on a stream of known length and holds none of it. If the stream fails, nothing is stored. */
  async put(key: string, body: Readable, sizeBytes: number): Promise<void> {
    const broken = new AbortController();
    body.on('error', (error) => broken.abort(error));
    const command = new PutObjectCommand({ Bucket: this.#bucket, Key: key, Body: body, ContentLength: sizeBytes });
    try {
      await this.#client.send(command, { abortSignal: broken.signal });
    } catch (error) {
      throw broken.signal.aborted ? broken.signal.reason : error;
    } finally {
      body.destroy();
    }
  }

  async listKeys(prefix: string): Promise<string[]> {
    return (await listObjects(this.#client, { Bucket: this.#bucket, Prefix: prefix })).flatMap(({ Key }) => Key ?? []);
  }

  /** MinIO takes the prefix for a whole key. So an empty answer is trusted only from a server that has shown it does not. */
  async listMultipartUploads(prefix: string): Promise<MultipartUpload[]> {
    const found = await listUploads(this.#client, { Bucket: this.#bucket, Prefix: prefix });
    if (prefix !== '' && found.some(({ key }) => key !== prefix)) this.#findsUploadsByPrefix = true;
    if (found.length > 0 || this.#findsUploadsByPrefix) return found;
    const candidates = await listUploads(this.#client, { Bucket: this.#bucket, Prefix: soleKeyUnder(prefix) });
    return candidates.filter(({ key }) => key.startsWith(prefix));
  }

  /** Unfinished uploads go first, so that none can turn into an object after the listing. */
  deletePrefix(prefix: string): Promise<void> {
    return runToEnd(async () => {
      for (const { key, storageUploadId } of await this.listMultipartUploads(prefix)) {
        const command = new AbortMultipartUploadCommand({ Bucket: this.#bucket, Key: key, UploadId: storageUploadId });
        await this.#client.send(command).catch((error: unknown) => {
          if (!hasCode(error, ...UPLOAD_IS_GONE)) throw error;
        });
      }
      const keys = await this.listKeys(prefix);
      while (keys.length > 0) {
        const batch = keys.splice(-DELETES_AT_ONCE);
        await Promise.all(
          batch.map((Key) => this.#client.send(new DeleteObjectCommand({ Bucket: this.#bucket, Key }))),
        );
      }
    });
  }

  async ping(signal: AbortSignal): Promise<void> {
    await this.#client.send(new HeadBucketCommand({ Bucket: this.#bucket }), { abortSignal: callSignal(signal) });
  }

  close(): void {
    this.#client.destroy();
  }
}
