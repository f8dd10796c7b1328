import {
  type _Object,
  ListMultipartUploadsCommand,
  ListObjectsV2Command,
  ListPartsCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import { callSignal } from '../runtime/call-scope.ts';

export interface MultipartUpload {
  key: string;
  storageUploadId: string;
}

export interface StoredPart {
  partNumber: number;
  etag: string;
}

interface Page<Item, Marker> {
  items: Item[] | undefined;
  isTruncated: boolean | undefined;
  next: Marker;
}

/**
 * Only `IsTruncated` says that more follows. The SDK's paginators go on while there is a marker, and S3 sends one with
 * every page of parts, so they never end.
 */
async function everyPage<Item, Marker extends object>(
  readPage: (marker: Marker | undefined) => Promise<Page<Item, Marker>>,
): Promise<Item[]> {
  const pages: Item[][] = [];
  const followed = new Set<string>();
  for (let marker: Marker | undefined; ;) {
    const { items = [], isTruncated, next } = await readPage(marker);
    pages.push(items);
    if (!isTruncated) return pages.flat();
    if (followed.has(JSON.stringify(next))) throw new Error('Storage keeps answering a listing with the same page.');
    followed.add(JSON.stringify(next));
    marker = next;
  }
}

export function listObjects(
  client: S3Client,
  input: { Bucket: string; Prefix?: string },
  signal?: AbortSignal,
): Promise<_Object[]> {
  return everyPage(async (marker?: { ContinuationToken: string | undefined }) => {
    const command = new ListObjectsV2Command({ ...input, ...marker });
    const page = await client.send(command, { abortSignal: callSignal(signal) });
    const next = { ContinuationToken: page.NextContinuationToken };
    return { items: page.Contents, isTruncated: page.IsTruncated, next };
  });
}

export function listParts(
  client: S3Client,
  input: { Bucket: string; Key: string; UploadId: string },
): Promise<StoredPart[]> {
  return everyPage(async (marker?: { PartNumberMarker: string | undefined }) => {
    const page = await client.send(new ListPartsCommand({ ...input, ...marker }), { abortSignal: callSignal() });
    const items = page.Parts?.map(({ PartNumber = 0, ETag = '' }) => ({ partNumber: PartNumber, etag: ETag }));
    return { items, isTruncated: page.IsTruncated, next: { PartNumberMarker: page.NextPartNumberMarker } };
  });
}

export function listUploads(client: S3Client, input: { Bucket: string; Prefix?: string }): Promise<MultipartUpload[]> {
  return everyPage(async (marker?: { KeyMarker: string | undefined; UploadIdMarker: string | undefined }) => {
    const command = new ListMultipartUploadsCommand({ ...input, ...marker });
    const page = await client.send(command, { abortSignal: callSignal() });
    const items = page.Uploads?.map(({ Key = '', UploadId = '' }) => ({ key: Key, storageUploadId: UploadId }));
    const next = { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker };
    return { items, isTruncated: page.IsTruncated, next };
  });
}
