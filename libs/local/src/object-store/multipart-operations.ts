import { hash } from 'node:crypto';
import { z } from 'zod';
import { AwsError } from '../aws/aws-error.ts';
import { readDocument } from '../aws/aws-request.ts';
import type { StoredBlob } from './blobs.ts';
import { totalSizeBytes, type Catalog, type Entry, type Part } from './catalog.ts';
import {
  firstPage,
  headersToKeep,
  isoTime,
  quoted,
  wholeNumber,
  xmlReply,
  type Bucket,
  type Operation,
  type S3Request,
} from './operation.ts';
import { verifiedPayload } from './payload.ts';
import { parseXml } from './xml.ts';

const MIN_PART_BYTES = 5 * 1024 * 1024;
const MAX_PARTS = 10_000;

function requireUpload(catalog: Catalog, { key, query }: S3Request): Entry {
  const upload = catalog.findUpload(key, query.get('uploadId') ?? '');
  if (!upload) throw new AwsError('NoSuchUpload', 'The upload does not exist. It may have been aborted or completed.');
  return upload;
}

export const createUpload: Operation = ({ name, catalog }, request) =>
  xmlReply('InitiateMultipartUploadResult', {
    Bucket: name,
    Key: request.key,
    UploadId: catalog.createUpload(request.key, headersToKeep(request)),
  });

/** Returns the part's ETag. */
async function storePart(
  { catalog, blobs }: Bucket,
  request: S3Request,
  makeBlob: () => Promise<StoredBlob>,
): Promise<string> {
  const number = wholeNumber(request, 'partNumber', 0);
  if (number < 1 || number > MAX_PARTS)
    throw new AwsError('InvalidArgument', `Part numbers run from 1 to ${MAX_PARTS}.`);
  requireUpload(catalog, request);
  const blob = await makeBlob();
  let unused = [blob.id];
  try {
    // The upload may have been completed or aborted while the bytes were arriving.
    unused = catalog.putPart(requireUpload(catalog, request).id, number, blob);
  } finally {
    await blobs.remove(unused);
  }
  return quoted(blob.md5);
}

export const uploadPart: Operation = async (bucket, request) => ({
  headers: { etag: await storePart(bucket, request, () => bucket.blobs.write(verifiedPayload(request))) },
});

export const copyPart: Operation = async (bucket, request) => {
  const { name, catalog, blobs } = bucket;
  const [sourceBucket, ...keyParts] = decodeURIComponent(request.header('x-amz-copy-source') ?? '')
    .replace(/^\//, '')
    .split('/');
  const source = sourceBucket === name ? catalog.findObject(keyParts.join('/')) : undefined;
  if (!source) throw new AwsError('NoSuchKey', 'The source of the copy does not exist.');
  const range = request.header('x-amz-copy-source-range') ?? `bytes=0-${source.sizeBytes - 1}`;
  const [first = NaN, last = NaN] = /^bytes=(\d+)-(\d+)$/.exec(range)?.slice(1).map(Number) ?? [];
  if (!(first <= last && last < source.sizeBytes)) {
    throw new AwsError('InvalidArgument', `The range does not lie within the source's ${source.sizeBytes} bytes.`);
  }
  const ETag = await storePart(bucket, request, () => blobs.copy(catalog.parts(source.id), first, last));
  return xmlReply('CopyPartResult', { ETag, LastModified: isoTime(Date.now()) });
};

const listedPartSchema = z.object({ PartNumber: z.coerce.number().int(), ETag: z.string() });
const completionSchema = z.object({ CompleteMultipartUpload: z.object({ Part: z.array(listedPartSchema) }) });

function chooseParts(stored: Part[], listed: z.infer<typeof listedPartSchema>[]): Part[] {
  if (listed.some(({ PartNumber }, index) => PartNumber <= (listed[index - 1]?.PartNumber ?? -Infinity))) {
    throw new AwsError('InvalidPartOrder', 'Parts must be listed in ascending order.');
  }
  const byNumber = new Map(stored.map((part) => [part.number, part]));
  const parts = listed.map(({ PartNumber, ETag }) => {
    const part = byNumber.get(PartNumber);
    if (part?.md5 !== ETag.replaceAll('"', '')) {
      throw new AwsError('InvalidPart', `Part ${PartNumber} was not uploaded, or has another ETag.`);
    }
    return part;
  });
  if (parts.slice(0, -1).some(({ sizeBytes }) => sizeBytes < MIN_PART_BYTES)) {
    throw new AwsError('EntityTooSmall', 'Every part but the last must hold at least 5 MiB.');
  }
  return parts;
}

export const completeUpload: Operation = async ({ name, catalog, blobs }, request) => {
  const document = await readDocument(verifiedPayload(request));
  const upload = requireUpload(catalog, request);
  const listed = parseXml(document, completionSchema).CompleteMultipartUpload.Part;
  const parts = chooseParts(catalog.parts(upload.id), listed);
  const declaredBytes = request.header('x-amz-mp-object-size');
  if (declaredBytes !== undefined && Number(declaredBytes) !== totalSizeBytes(parts)) {
    throw new AwsError('InvalidRequest', `The parts hold ${totalSizeBytes(parts)} bytes, not ${declaredBytes}.`);
  }
  const etag = `${hash('md5', Buffer.from(parts.map(({ md5 }) => md5).join(''), 'hex'))}-${parts.length}`;
  await blobs.remove(catalog.completeUpload(upload, parts, etag));
  return xmlReply('CompleteMultipartUploadResult', { Bucket: name, Key: upload.key, ETag: quoted(etag) });
};

export const abortUpload: Operation = async ({ catalog, blobs }, request) => {
  await blobs.remove(catalog.deleteEntry(requireUpload(catalog, request).id));
  return { status: 204 };
};

export const listParts: Operation = ({ name, catalog }, request) => {
  const upload = requireUpload(catalog, request);
  const after = wholeNumber(request, 'part-number-marker', 0);
  const remaining = catalog.parts(upload.id).filter(({ number }) => number > after);
  const { page, truncated } = firstPage(request, 'max-parts', remaining);
  return xmlReply('ListPartsResult', {
    Bucket: name,
    Key: upload.key,
    UploadId: upload.id,
    IsTruncated: truncated,
    // As on S3 and Ceph, the last page has a marker too, and an empty page has 0.
    NextPartNumberMarker: page.at(-1)?.number ?? 0,
    Part: page.map(({ number, modifiedAt, md5, sizeBytes }) => ({
      PartNumber: number,
      LastModified: isoTime(modifiedAt),
      ETag: quoted(md5),
      Size: sizeBytes,
    })),
  });
};

export const listUploads: Operation = ({ name, catalog }, request) => {
  const { query } = request;
  const uploads = catalog.uploads(
    query.get('prefix') ?? '',
    query.get('key-marker') ?? '',
    query.get('upload-id-marker'),
  );
  const { page, truncated } = firstPage(request, 'max-uploads', uploads);
  return xmlReply('ListMultipartUploadsResult', {
    Bucket: name,
    IsTruncated: truncated,
    NextKeyMarker: page.at(-1)?.key ?? '',
    NextUploadIdMarker: page.at(-1)?.id ?? '',
    Upload: page.map(({ key, id, modifiedAt }) => ({ Key: key, UploadId: id, Initiated: isoTime(modifiedAt) })),
  });
};
