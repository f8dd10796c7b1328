import { hash, randomBytes, randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { GetObjectCommand, PutObjectCommand, UploadPartCommand } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import * as fc from 'fast-check';
import { startObjectStore } from '#local';
import { eventually } from '#testing/eventually';
import { s3Client, scratchFolders, startInOwnProcess } from './support.ts';

const MIB = 1024 * 1024;
const Bucket = 'songs';
const scratch = scratchFolders();
let directory, store, s3;

beforeEach(async () => {
  directory = scratch();
  store = await startObjectStore({ directory, bucket: Bucket });
  s3 = s3Client(store);
});

afterEach(() => store.stop());

const sign = (command, options = {}) =>
  getSignedUrl(s3Client(store, { requestChecksumCalculation: 'WHEN_REQUIRED' }), command, options);
const read = async (Key, Range?) =>
  Buffer.from(await (await s3.getObject({ Bucket, Key, Range })).Body.transformToByteArray());
const blobFiles = () => readdirSync(join(directory, 'blobs'));
const refusal = async (response) => `${response.status} ${/<Code>(\w+)/.exec(await response.text())?.[1]}`;
const failsWith = (promise, name) => expect(promise).rejects.toMatchObject({ name });

async function beginUpload(bodies, Key = randomUUID()) {
  const upload = { Bucket, Key, UploadId: (await s3.createMultipartUpload({ Bucket, Key })).UploadId };
  const parts = [];
  for (const [index, Body] of bodies.entries()) {
    const { ETag } = await s3.uploadPart({ ...upload, PartNumber: index + 1, Body });
    parts.push({ PartNumber: index + 1, ETag });
  }
  const complete = (Parts = parts, MpuObjectSize?) =>
    s3.completeMultipartUpload({ ...upload, MultipartUpload: { Parts }, MpuObjectSize });
  return { upload, parts, complete };
}

describe('objects', () => {
  test('keeps bytes and headers until they are replaced or deleted', async () => {
    const object = { Bucket, Key: 'a/song.wav' };
    await s3.putObject({ ...object, Body: Buffer.alloc(0) });
    expect(await read(object.Key)).toHaveLength(0);
    await s3.putObject({ ...object, Body: 'second', ContentType: 'audio/wav', Metadata: { take: '2' } });
    expect(await s3.headObject(object)).toMatchObject({
      ContentLength: 6,
      ContentType: 'audio/wav',
      ETag: `"${hash('md5', 'second')}"`,
      Metadata: { take: '2' },
    });
    expect(blobFiles()).toHaveLength(1);
    await s3.deleteObject(object);
    await s3.deleteObject(object);
    await failsWith(s3.getObject(object), 'NoSuchKey');
    await failsWith(s3.headObject(object), 'NotFound');
    expect(blobFiles()).toEqual([]);
  });

  test('knows one bucket, and refuses what it does not implement', async () => {
    await s3.headBucket({ Bucket });
    await failsWith(s3.listObjectsV2({ Bucket: 'other' }), 'NoSuchBucket');
    await failsWith(s3.putObjectTagging({ Bucket, Key: 'a', Tagging: { TagSet: [] } }), 'NotImplemented');
    await failsWith(s3.copyObject({ Bucket, Key: 'a', CopySource: `${Bucket}/b` }), 'NotImplemented');
  });

  test('treats any key as text', async () => {
    const unit = fc.constantFrom(...'a0 /.+%?#&<>"\'=*\\\né日🎵', '../', '&amp;');
    // The SDK's own XML reader drops text that is only line breaks.
    const key = fc.string({ unit, minLength: 1 }).filter((text) => text.trim() !== '');
    const property = fc.asyncProperty(key, async (Key) => {
      await s3.putObject({ Bucket, Key, Body: Key });
      expect(String(await read(Key))).toBe(Key);
      expect((await s3.listObjectsV2({ Bucket, Prefix: Key })).Contents.map((item) => item.Key)).toEqual([Key]);
      await s3.deleteObjects({ Bucket, Delete: { Objects: [{ Key }] } });
      expect(blobFiles()).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true, examples: [[' '], ['../../lock'], ['007']] });
  });

  test('lists by prefix and delimiter, a page at a time', async () => {
    for (const Key of ['a', 'b/3/x', 'b/1', 'b/2/x', 'b/2/y', 'b/4', 'c'])
      await s3.putObject({ Bucket, Key, Body: Buffer.alloc(0) });
    const pages = async (options) => {
      const found = [];
      let ContinuationToken;
      do {
        const page = await s3.listObjectsV2({ Bucket, Prefix: 'b/', MaxKeys: 2, ContinuationToken, ...options });
        found.push([...(page.Contents ?? []), ...(page.CommonPrefixes ?? [])].map((item) => item.Key ?? item.Prefix));
        ContinuationToken = page.NextContinuationToken;
      } while (ContinuationToken);
      return found.join(' | ');
    };
    expect(await pages({})).toBe('b/1,b/2/x | b/2/y,b/3/x | b/4');
    expect(await pages({ Delimiter: '/' })).toBe('b/1,b/2/ | b/4,b/3/');
  });

  test('takes a stream, and stores nothing that fails its checksum', async () => {
    const chunks = [randomBytes(70_000), Buffer.alloc(9000, '\r\n0\r\n'), randomBytes(3)];
    await s3.putObject({ Bucket, Key: 'stream', Body: Readable.from(chunks), ContentLength: 79_003 });
    await failsWith(s3.putObject({ Bucket, Key: 'stream', Body: 'x', ChecksumCRC32: 'AAAAAA==' }), 'BadDigest');
    await failsWith(
      s3.putObject({ Bucket, Key: 'stream', Body: 'x', ContentMD5: hash('md5', 'y', 'base64') }),
      'BadDigest',
    );
    expect((await read('stream')).equals(Buffer.concat(chunks))).toBe(true);
    expect(blobFiles()).toHaveLength(1);
  });

  test.each([
    ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
    ['bytes=7-', 206, '789', 'bytes 7-9/10'],
    ['bytes=-2', 206, '89', 'bytes 8-9/10'],
    ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
    ['bytes=4-2', 200, '0123456789', null],
    ['bytes=10-', 416, expect.stringContaining('InvalidRange'), null],
  ])('answers Range: %s', async (range, ...expected) => {
    await s3.putObject({ Bucket, Key: 'digits', Body: '0123456789' });
    const response = await fetch(await sign(new GetObjectCommand({ Bucket, Key: 'digits' })), { headers: { range } });
    expect([response.status, await response.text(), response.headers.get('content-range')]).toEqual(expected);
  });
});

describe('signed links', () => {
  const object = { Bucket, Key: 'my (own) song+1.wav' };
  beforeEach(() => s3.putObject({ ...object, Body: 'audio' }));

  test('set the response headers, and work from a web page', async () => {
    const disposition = `attachment; filename="a b.wav"; filename*=UTF-8''%C3%A9.wav`;
    const overrides = {
      ResponseContentDisposition: disposition,
      ResponseContentType: 'audio/wav',
      ResponseCacheControl: 'private',
    };
    const url = await sign(new GetObjectCommand({ ...object, ...overrides }));
    const preflight = await fetch(url, { method: 'OPTIONS', headers: { 'access-control-request-headers': 'range' } });
    expect(preflight.headers.get('access-control-allow-headers')).toBe('range');
    expect(preflight.headers.get('access-control-allow-methods')).toContain('PUT');
    const response = await fetch(url);
    expect(await response.text()).toBe('audio');
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-disposition': disposition,
      'content-type': 'audio/wav',
      'cache-control': 'private',
      'access-control-allow-origin': '*',
      'access-control-expose-headers': expect.stringContaining('ETag, Content-Range, Content-Length'),
    });
  });

  test('are refused when unsigned, altered or expired', async () => {
    const url = await sign(new GetObjectCommand(object), { expiresIn: 600 });
    const expired = await sign(new GetObjectCommand(object), {
      expiresIn: 60,
      signingDate: new Date(Date.now() - 61_000),
    });
    expect(await refusal(await fetch(expired))).toBe('403 AccessDenied');
    expect(await refusal(await fetch(url.split('?')[0]))).toBe('403 AccessDenied');
    expect(await refusal(await fetch(`${store.endpoint}/${Bucket}?list-type=2`))).toBe('403 AccessDenied');
    for (const altered of [
      url.replace('song', 'tune'),
      url.replace('Expires=600', 'Expires=601'),
      url.replace(/Signature=\w+/, 'Signature=00'),
      `${url}&response-content-type=text%2Fhtml`,
    ]) {
      expect(await refusal(await fetch(altered))).toBe('403 SignatureDoesNotMatch');
    }
    expect(await refusal(await fetch(url, { method: 'DELETE' }))).toBe('403 SignatureDoesNotMatch');
    expect(await refusal(await fetch(url, { headers: { 'x-amz-meta-extra': '1' } }))).toBe('403 AccessDenied');
    expect((await fetch(url)).status).toBe(200);
  });

  test('need the right key, region and clock', async () => {
    const get = (overrides) => s3Client(store, overrides).getObject(object);
    await failsWith(get({ credentials: { ...store.credentials, secretAccessKey: 'other' } }), 'SignatureDoesNotMatch');
    await failsWith(get({ credentials: { ...store.credentials, accessKeyId: 'OTHER' } }), 'InvalidAccessKeyId');
    await failsWith(get({ region: 'eu-west-1' }), 'AuthorizationHeaderMalformed');
    await failsWith(get({ systemClockOffset: -3_600_000 }), 'RequestTimeTooSkewed');
  });

  test('hold an upload to its signed length', async () => {
    const { upload } = await beginUpload([]);
    const url = await sign(new UploadPartCommand({ ...upload, PartNumber: 1, ContentLength: 4 }));
    for (const body of ['abc', randomBytes(6 * MIB), new Blob(['abcd']).stream()]) {
      expect(await refusal(await fetch(url, { method: 'PUT', body, duplex: 'half' }))).toBe(
        '403 SignatureDoesNotMatch',
      );
    }
    expect((await fetch(url, { method: 'PUT', body: 'abcd' })).headers.get('etag')).toBe(`"${hash('md5', 'abcd')}"`);
  });
});

describe('multipart uploads', () => {
  test('join into one object, with ranges across the joins', async () => {
    const Body = randomBytes(11 * MIB);
    const params = { Bucket, Key: 'long', Body: Readable.from([Body]), ContentType: 'audio/flac' };
    expect((await new Upload({ client: s3, params }).done()).ETag).toMatch(/^"\w{32}-3"$/);
    expect((await s3.headObject({ Bucket, Key: 'long' })).ContentType).toBe('audio/flac');
    expect((await read('long')).equals(Body)).toBe(true);
    const offset = fc.tuple(fc.constantFrom(5 * MIB, 10 * MIB), fc.integer({ min: -2, max: 2 })).map(([a, b]) => a + b);
    const property = fc.asyncProperty(offset, offset, async (a, b) => {
      const [first, last] = [Math.min(a, b), Math.max(a, b)];
      expect((await read('long', `bytes=${first}-${last}`)).equals(Body.subarray(first, last + 1))).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('complete only with the right parts, once', async () => {
    const { upload, parts, complete } = await beginUpload([randomBytes(5 * MIB), 'small', 'last']);
    const [first, second, third] = parts;
    await failsWith(complete([]), 'MalformedXML');
    await failsWith(complete([second, first]), 'InvalidPartOrder');
    await failsWith(complete([first, { ...second, ETag: third.ETag }]), 'InvalidPart');
    await failsWith(complete([first, { ...third, PartNumber: 4 }]), 'InvalidPart');
    await failsWith(complete(parts), 'EntityTooSmall');
    await failsWith(complete([first, third], 5 * MIB), 'InvalidRequest');
    await failsWith(s3.getObject({ Bucket, Key: upload.Key }), 'NoSuchKey');
    await complete([first, third], 5 * MIB + 4);
    await failsWith(complete([first, third]), 'NoSuchUpload');
    await failsWith(s3.abortMultipartUpload(upload), 'NoSuchUpload');
    expect(String(await read(upload.Key, 'bytes=-4'))).toBe('last');
    expect(blobFiles()).toHaveLength(2);
  });

  test('can be listed, resent and aborted', async () => {
    const { upload } = await beginUpload(['one', 'two'], 'in/a');
    const other = await beginUpload([], 'in/b');
    await s3.uploadPart({ ...upload, PartNumber: 2, Body: 'again' });
    const parts = await s3.listParts({ ...upload, MaxParts: 1 });
    expect(parts).toMatchObject({ IsTruncated: true, Parts: [{ PartNumber: 1, Size: 3 }] });
    const rest = await s3.listParts({ ...upload, PartNumberMarker: parts.NextPartNumberMarker });
    expect(rest).toMatchObject({ IsTruncated: false, Parts: [{ PartNumber: 2, Size: 5 }] });
    expect(await s3.listParts(other.upload)).toMatchObject({ IsTruncated: false, NextPartNumberMarker: '0' });

    const page = await s3.listMultipartUploads({ Bucket, Prefix: 'in/', MaxUploads: 1 });
    expect(page).toMatchObject({ IsTruncated: true, Uploads: [{ Key: 'in/a', UploadId: upload.UploadId }] });
    const next = await s3.listMultipartUploads({
      Bucket,
      KeyMarker: page.NextKeyMarker,
      UploadIdMarker: page.NextUploadIdMarker,
    });
    expect(next.Uploads).toMatchObject([{ UploadId: other.upload.UploadId }]);

    await s3.abortMultipartUpload(upload);
    await failsWith(s3.uploadPart({ ...upload, PartNumber: 1, Body: 'late' }), 'NoSuchUpload');
    expect(blobFiles()).toEqual([]);
  });
});

describe('interruptions', () => {
  async function sendHalf(command) {
    const before = blobFiles().length;
    const put = request(await sign(command), { method: 'PUT', headers: { 'content-length': 8 } });
    put.on('error', () => {}).write('half');
    await eventually(() => expect(blobFiles()).toHaveLength(before + 1));
    return put;
  }

  test('a broken upload leaves the old object as it was', async () => {
    await s3.putObject({ Bucket, Key: 'a', Body: 'old' });
    (await sendHalf(new PutObjectCommand({ Bucket, Key: 'a' }))).destroy();
    await eventually(() => expect(blobFiles()).toHaveLength(1));
    expect(String(await read('a'))).toBe('old');
  });

  test('a part that is still arriving does not outlive an abort', async () => {
    const { upload } = await beginUpload([]);
    const put = await sendHalf(new UploadPartCommand({ ...upload, PartNumber: 1 }));
    await s3.abortMultipartUpload(upload);
    const response = await new Promise((resolve) => put.on('response', resolve).end('rest'));
    expect([response.statusCode, blobFiles()]).toEqual([404, []]);
  });

  test('objects, parts and links survive a kill, and half a file does not', async () => {
    await store.stop();
    const options = { directory, bucket: Bucket, port: store.port };
    const owner = await startInOwnProcess('startObjectStore', options);
    let link, pending;
    try {
      await s3.putObject({ Bucket, Key: 'a', Body: 'whole' });
      link = await sign(new GetObjectCommand({ Bucket, Key: 'a' }));
      pending = await beginUpload(['part']);
      await sendHalf(new PutObjectCommand({ Bucket, Key: 'a' }));
    } finally {
      await owner.kill();
    }
    store = await startObjectStore(options);
    s3 = s3Client(store);
    expect(blobFiles()).toHaveLength(2);
    expect(await (await fetch(link)).text()).toBe('whole');
    await pending.complete();
    expect(String(await read(pending.upload.Key))).toBe('part');
  });
});
