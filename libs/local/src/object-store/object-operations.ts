import { z } from 'zod';
import { AwsError } from '../aws/aws-error.ts';
import { readDocument } from '../aws/aws-request.ts';
import type { StoredObject } from './catalog.ts';
import {
  firstPage,
  headersToKeep,
  isoTime,
  MAX_PAGE_SIZE,
  OBJECT_HEADERS,
  quoted,
  xmlReply,
  type Operation,
  type S3Request,
} from './operation.ts';
import { verifiedPayload } from './payload.ts';
import { parseXml } from './xml.ts';

export const putObject: Operation = async ({ catalog, blobs }, request) => {
  const blob = await blobs.write(verifiedPayload(request));
  await blobs.remove(catalog.putObject(request.key, headersToKeep(request), blob));
  return { headers: { etag: quoted(blob.md5) } };
};

/** Undefined means the whole object: like S3, this ignores a header that is malformed or asks for several ranges. */
function parseRange(header: string | undefined, sizeBytes: number): { first: number; last: number } | undefined {
  const [, from = '', to = ''] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if ((!from && !to) || (from && to && Number(to) < Number(from))) return undefined;
  const first = from ? Number(from) : Math.max(sizeBytes - Number(to), 0);
  if (first >= sizeBytes) throw new AwsError('InvalidRange', 'The requested range is not satisfiable');
  return { first, last: from && to ? Math.min(Number(to), sizeBytes - 1) : sizeBytes - 1 };
}

function responseHeaders(object: StoredObject, { query }: S3Request): Record<string, string> {
  const headers = JSON.parse(object.headers) as Record<string, string>;
  for (const name of OBJECT_HEADERS) {
    const override = query.get(`response-${name}`);
    if (override === null) continue;
    if (/[^\x20-\x7e\xa0-\xff]/.test(override)) {
      throw new AwsError('InvalidArgument', `response-${name} cannot be represented in ISO-8859-1.`);
    }
    headers[name] = override;
  }
  const lastModified = new Date(object.modifiedAt).toUTCString();
  return { ...headers, etag: quoted(object.etag), 'last-modified': lastModified, 'accept-ranges': 'bytes' };
}

/** Answers HEAD too. */
export const getObject: Operation = ({ catalog, blobs }, request) => {
  const object = catalog.findObject(request.key);
  if (!object) throw new AwsError('NoSuchKey', 'The specified key does not exist.');
  const headers = responseHeaders(object, request);
  const matches = (header: string): boolean | undefined => {
    const etags = request.header(header);
    return etags === undefined ? undefined : etags === '*' || etags.includes(object.etag);
  };
  if (matches('if-match') === false) throw new AwsError('PreconditionFailed', 'The object has another ETag.');
  if (matches('if-none-match')) return { status: 304, headers };

  const range = parseRange(request.header('range'), object.sizeBytes);
  const { first, last } = range ?? { first: 0, last: object.sizeBytes - 1 };
  return {
    status: range ? 206 : 200,
    headers: {
      ...headers,
      'content-length': last - first + 1,
      ...(range && { 'content-range': `bytes ${first}-${last}/${object.sizeBytes}` }),
    },
    body: request.method === 'HEAD' ? undefined : blobs.read(catalog.parts(object.id), first, last),
  };
};

export const deleteObject: Operation = async ({ catalog, blobs }, { key }) => {
  await blobs.remove(catalog.deleteObjects([key]));
  return { status: 204 };
};

const deleteSchema = z.object({
  Delete: z.object({ Object: z.array(z.object({ Key: z.string() })).max(MAX_PAGE_SIZE), Quiet: z.string().optional() }),
});

export const deleteObjects: Operation = async ({ catalog, blobs }, request) => {
  const { Object: objects, Quiet } = parseXml(await readDocument(verifiedPayload(request)), deleteSchema).Delete;
  await blobs.remove(catalog.deleteObjects(objects.map(({ Key }) => Key)));
  return xmlReply('DeleteResult', { Deleted: Quiet === 'true' ? [] : objects });
};

interface Listed {
  /** A key, or the common prefix that stands for several. */
  name: string;
  object?: StoredObject;
}

function* rollUp(objects: Iterable<StoredObject>, prefix: string, delimiter: string, after: string): Generator<Listed> {
  let previous = after;
  for (const object of objects) {
    const cut = delimiter ? object.key.indexOf(delimiter, prefix.length) : -1;
    const name = cut < 0 ? object.key : object.key.slice(0, cut + delimiter.length);
    if (name !== previous) yield cut < 0 ? { name, object } : { name };
    previous = name;
  }
}

export const listObjects: Operation = ({ name, catalog }, request) => {
  const { query } = request;
  const prefix = query.get('prefix') ?? '';
  const token = query.get('continuation-token');
  const after = token === null ? (query.get('start-after') ?? '') : Buffer.from(token, 'base64url').toString();
  const listed = rollUp(catalog.objects(prefix, after), prefix, query.get('delimiter') ?? '', after);
  const { page, truncated } = firstPage(request, 'max-keys', listed);
  return xmlReply('ListBucketResult', {
    Name: name,
    Prefix: prefix,
    KeyCount: page.length,
    IsTruncated: truncated,
    NextContinuationToken: truncated ? Buffer.from(page.at(-1)?.name ?? '').toString('base64url') : undefined,
    Contents: page
      .flatMap(({ object }) => object ?? [])
      .map(({ key, modifiedAt, etag, sizeBytes }) => ({
        Key: key,
        LastModified: isoTime(modifiedAt),
        ETag: quoted(etag),
        Size: sizeBytes,
      })),
    CommonPrefixes: page.filter(({ object }) => !object).map((common) => ({ Prefix: common.name })),
  });
};
