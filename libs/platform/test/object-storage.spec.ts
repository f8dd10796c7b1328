import { randomBytes } from 'node:crypto';
import { mkdtemp, mkdtempDisposable, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { startObjectStore } from '#local';
import { LinkSigner, MessageQueues, ModelBucket, ObjectStorage, runToEnd, withCallScope } from '#platform';
import { eventually } from '#testing/eventually';
import { startLoopbackServer } from '#testing/loopback-server';
import { createOutsideBucket } from '#testing/outside-bucket';
import { listObjects, listParts, listUploads } from '../src/storage/listings.ts';
import { createS3Client } from '../src/storage/s3-client.ts';

const MIB = 2 ** 20;
const NEVER = new AbortController().signal;

describe('on an S3 server', () => {
  const cleanup = [];
  let config, storage, links;

  async function startLocalBucket() {
    const directory = await mkdtemp(join(tmpdir(), 'stemhouse-test-'));
    const { endpoint, bucket, credentials, stop } = await startObjectStore({ directory, bucket: 'stemhouse' });
    const environment = {
      S3_ENDPOINT: endpoint,
      S3_BUCKET: bucket,
      S3_REGION: 'us-east-1',
      S3_ACCESS_KEY_ID: credentials.accessKeyId,
      S3_SECRET_ACCESS_KEY: credentials.secretAccessKey,
    };
    return { environment, remove: () => stop().then(() => rm(directory, { recursive: true })) };
  }

  beforeAll(async () => {
    const bucket = (await createOutsideBucket()) ?? (await startLocalBucket());
    config = bucket.environment;
    [storage, links] = [new ObjectStorage(config), new LinkSigner(config)];
    cleanup.push(() => storage.close(), bucket.remove);
  });
  afterAll(async () => {
    for (const step of cleanup) await step();
  });

  const store = (key, bytes) => storage.upload(key, Readable.from([Buffer.from(bytes)]), 'audio/wav', NEVER);
  const begin = async (key) => ({ key, storageUploadId: await storage.startMultipart(key) });

  async function sendPart(upload, partNumber, body, sizeBytes = body.length) {
    const { url } = await links.signPart({ ...upload, partNumber, sizeBytes }, 600);
    const { status, headers } = await fetch(url, { method: 'PUT', body });
    return status === 200 ? { partNumber, etag: headers.get('etag') } : status;
  }

  it.each([0, 1, 2, 5])('lists %d objects, uploads and parts in pages of two, and then stops', async (count) => {
    const client = createS3Client(config, config.S3_ENDPOINT);
    let requests = 0;
    const pagesOfTwo = (next) => (call) => {
      if (++requests > 9) throw new Error('The listing goes on and on.');
      return next({ ...call, input: { ...call.input, MaxKeys: 2, MaxParts: 2, MaxUploads: 2 } });
    };
    client.middlewareStack.add(pagesOfTwo, { step: 'initialize' });
    const where = { Bucket: config.S3_BUCKET, Prefix: `pages/${count}/` };
    const upload = await begin(`parts/${count}`);
    const [keys, uploads, parts] = [[], [], []];
    for (let number = 1; number <= count; number++) {
      keys.push(`${where.Prefix}${number}`);
      await store(keys.at(-1), 'x');
      uploads.push(await begin(keys.at(-1)));
      parts.push(await sendPart(upload, number, Buffer.of(number)));
    }

    expect((await listObjects(client, where)).map(({ Key }) => Key)).toEqual(keys);
    expect(await listUploads(client, where)).toEqual(uploads);
    expect(await listParts(client, { ...where, Key: upload.key, UploadId: upload.storageUploadId })).toEqual(parts);
    client.destroy();
  });

  it('joins parts only of the signed size and the right ETags, and says so again', async () => {
    const upload = await begin('originals/joined/source');
    const [first, last] = [randomBytes(5 * MIB), randomBytes(9)];
    expect(await sendPart(upload, 2, last, 8)).toBe(403);
    const parts = [await sendPart(upload, 1, first), await sendPart(upload, 2, last)];
    const complete = (given) => storage.completeMultipart(upload, given, first.length + last.length);

    expect(await complete([parts[0], { partNumber: 2, etag: parts[0].etag }])).toBe(false);
    expect(await complete([parts[0], { partNumber: 2, etag: '"joined"' }])).toBe(false);
    expect(await complete([parts[0], { ...parts[1], partNumber: 3 }])).toBe(false);
    expect(await storage.listParts(upload)).toEqual(parts);
    expect([await complete(parts), await complete(parts)]).toEqual([true, true]);
    expect(await complete(parts.map((part) => ({ ...part, etag: '"joined"' })))).toBe(true);
    expect(await storage.listParts(upload)).toBeUndefined();
    expect((await buffer(await storage.read(upload.key))).equals(Buffer.concat([first, last]))).toBe(true);
  });

  it('does not take an upload with a part missing for a whole one', async () => {
    const upload = await begin('originals/gap/source');
    const parts = [await sendPart(upload, 1, randomBytes(5 * MIB)), { partNumber: 2, etag: '"abc"' }];
    expect(await storage.completeMultipart(upload, parts, 5 * MIB + 1)).toBe(false);
    expect(await storage.listParts(upload)).toEqual([parts[0]]);
  });

  it('serves a link under any name, and by range', async () => {
    await store('outputs/named/a b+c.wav', '0123456789');
    const target = { key: 'outputs/named/a b+c.wav', filename: `Sång "№1"; 絆 100%+.wav`, disposition: 'attachment' };
    const { url } = await links.signDownload(target, 600);
    const answer = await fetch(url, { headers: { range: 'bytes=2-4' } });
    expect([answer.status, await answer.text(), answer.headers.get('content-type')]).toEqual([206, '234', 'audio/wav']);
    expect(answer.headers.get('content-disposition')).toBe(
      new URL(url).searchParams.get('response-content-disposition'),
    );
    expect((await fetch(url.replace('c.wav', 'd.wav'))).status).toBe(403);
  });

  it.each([
    ['in parts', (key, body) => storage.upload(key, body, 'audio/wav', NEVER)],
    ['in one piece', (key, body, sizeBytes) => storage.put(key, body, sizeBytes)],
  ])('stores a stream %s, and nothing of one that breaks', async (name, send) => {
    const prefix = `outputs/${name.replaceAll(' ', '-')}/`;
    const bytes = randomBytes(9 * MIB);
    await send(`${prefix}whole`, Readable.from([bytes]), bytes.length);
    await send(`${prefix}empty`, Readable.from([]), 0);
    async function* broken() {
      yield bytes;
      throw new Error('The source broke.');
    }
    await expect(send(`${prefix}broken`, Readable.from(broken()), bytes.length + 1)).rejects.toThrow('source broke');

    expect((await buffer(await storage.read(`${prefix}whole`))).equals(bytes)).toBe(true);
    expect(await storage.listKeys(prefix)).toEqual([`${prefix}empty`, `${prefix}whole`]);
    expect(await storage.listMultipartUploads(prefix)).toEqual([]);
  });

  it('stores files and bytes end to end, and nothing if a file is missing or the task is stopped', async () => {
    await using folder = await mkdtempDisposable(join(tmpdir(), 'stemhouse-pieces-'));
    const [path, bytes] = [join(folder.path, 'file'), randomBytes(5 * MIB + 1)];
    await writeFile(path, bytes);
    const [file, text] = [{ path, sizeBytes: bytes.length }, Buffer.from('between')];
    const send = (name, pieces, signal = NEVER) =>
      storage.uploadPieces(`outputs/pieces/${name}`, pieces, 'audio/wav', signal);
    for (const [name, pieces] of Object.entries({ empty: [], long: [text, file, text, file], short: [file, text] })) {
      const whole = Buffer.concat(pieces.map((piece) => (piece === file ? bytes : piece)));
      expect(await send(name, pieces)).toBe(whole.length);
      const stored = await storage.read(`outputs/pieces/${name}`);
      expect([stored.headers['content-type'], (await buffer(stored)).equals(whole)]).toEqual(['audio/wav', true]);
    }
    await expect(send('missing', [file, file, { ...file, path: `${path}-not` }])).rejects.toThrow('ENOENT');
    const stop = new AbortController();
    const stopped = send('stopped', [file, file], stop.signal);
    stop.abort(new Error('Stopped'));
    await expect(stopped).rejects.toThrow('Stopped');

    expect(await storage.listKeys('outputs/pieces/')).toHaveLength(3);
    expect(await storage.listMultipartUploads('outputs/pieces/')).toEqual([]);
  });

  it('copies the parts that lie within a stored file, and sends only those across its ends', async () => {
    await using folder = await mkdtempDisposable(join(tmpdir(), 'stemhouse-pieces-'));
    const [path, bytes, text] = [join(folder.path, 'file'), randomBytes(17 * MIB), Buffer.from('around')];
    await store('outputs/copy/source ü+1', bytes);
    // The copy on disk is blank where it must not be read.
    await writeFile(path, Buffer.from(bytes).fill(0, 8 * MIB - text.length, 16 * MIB - text.length));
    const file = { path, sizeBytes: bytes.length, storedAs: 'outputs/copy/source ü+1' };
    await storage.uploadPieces('outputs/copy/whole', [text, file, text], 'application/zip', NEVER);
    await storage.deletePrefix('outputs/copy/source');
    const whole = Buffer.concat([text, bytes, text]);
    expect((await buffer(await storage.read('outputs/copy/whole'))).equals(whole)).toBe(true);
    const { url } = await links.signDownload(
      { key: 'outputs/copy/whole', filename: 'a.zip', disposition: 'attachment' },
      600,
    );
    for (const [first, last] of [
      [8 * MIB - 2, 8 * MIB + 9],
      [8 * MIB + 7, 8 * MIB + 7],
      [16 * MIB - 1, 16 * MIB],
    ]) {
      const answer = await fetch(url, { headers: { range: `bytes=${first}-${last}` } });
      expect(Buffer.from(await answer.arrayBuffer())).toEqual(whole.subarray(first, last + 1));
    }
  });

  it('purges a folder with its unfinished uploads, and not its neighbour', async () => {
    await Promise.all(Array.from({ length: 20 }, (_, number) => store(`outputs/gone/deep/${number}`, 'x')));
    await Promise.all([store('outputs/gone-not/a', 'x'), begin('outputs/gone/b'), begin('outputs/gone-not/b')]);
    await storage.deletePrefix('outputs/gone/');
    await storage.deletePrefix('outputs/gone/');
    expect(await storage.listKeys('outputs/gone')).toEqual(['outputs/gone-not/a']);
    expect(await storage.listMultipartUploads('outputs/gone')).toMatchObject([{ key: 'outputs/gone-not/b' }]);
    expect(await storage.sizeOf('outputs/gone/deep/1')).toBeUndefined();
  });

  it('tells a new upload of a model from the old one', async () => {
    const bucket = new ModelBucket(config, config.S3_BUCKET);
    const publish = async (text) => (
      await store('tiny/model.json', text),
      (await bucket.list(NEVER)).get('tiny/model.json')
    );
    const [first, second] = [await publish('one'), await publish('two')];
    expect([second.sizeBytes, await bucket.readText('tiny/model.json', NEVER)]).toEqual([3, 'two']);
    expect(second.version).not.toBe(first.version);
  });
});

describe('with a server that answers as the test says', () => {
  let server, config, storage, queues;

  beforeEach(async () => {
    server = await startLoopbackServer(() => undefined);
    config = {
      AWS_REGION: 'us-east-1',
      AWS_ACCESS_KEY_ID: 'shared',
      AWS_SECRET_ACCESS_KEY: 'secret',
      S3_BUCKET: 'b',
      S3_ENDPOINT: server.url,
      SQS_ENDPOINT: server.url,
      SQS_MEDIA_QUEUE_URL: `${server.url}/media`,
    };
    [storage, queues] = [new ObjectStorage(config), new MessageQueues(config)];
  });
  afterEach(async () => {
    storage.close();
    queues.close();
    await server.stop();
  });

  it('gives up on a listing that repeats itself', async () => {
    const page = '<IsTruncated>true</IsTruncated><NextPartNumberMarker>0</NextPartNumberMarker>';
    server.answer = ({ response }) => response.end(`<ListPartsResult>${page}</ListPartsResult>`);
    await expect(storage.listParts({ key: 'k', storageUploadId: 'u' })).rejects.toThrow('the same page');
    expect(server.received).toHaveLength(2);
  });

  it('finishes an upload that is complete already, for which Ceph answers 500', async () => {
    const refuse = (response, status, code) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
    server.answer = ({ response }) => {
      if (response.req.method === 'POST') refuse(response, 500, 'InternalError');
      else if (response.req.method === 'GET') refuse(response, 404, 'NoSuchKey');
      else response.writeHead(200, { 'content-length': 4 }).end();
    };
    expect(await storage.completeMultipart({ key: 'k', storageUploadId: 'u' }, [], 4)).toBe(true);
  });

  // As MinIO's source has it: a prefix is taken for a whole key, and no prefix lists what was begun since its start.
  it('purges unfinished uploads on MinIO', async () => {
    const [fromBeforeRestart, ...recent] = ['originals/a/source', 'outputs/a/attempt-1/x.zip', 'outputs/b/y.zip'];
    const open = new Set([fromBeforeRestart, ...recent]);
    server.answer = ({ path, response }) => {
      const { pathname, searchParams } = new URL(path, server.url);
      if (searchParams.has('uploadId')) open.delete(pathname.slice('/b/'.length));
      const prefix = searchParams.get('prefix');
      const keys = [...open].filter((key) => (prefix ? key === prefix : recent.includes(key)));
      const uploads = keys.map((key) => `<Upload><Key>${key}</Key><UploadId>u</UploadId></Upload>`);
      response.end(`<Result>${uploads.join('')}</Result>`);
    };
    await storage.deletePrefix('originals/a/');
    await storage.deletePrefix('outputs/a/');
    expect([...open]).toEqual(['outputs/b/y.zip']);
  });

  it('sends a part that the server cannot copy', async () => {
    await using folder = await mkdtempDisposable(join(tmpdir(), 'stemhouse-pieces-'));
    const file = { path: join(folder.path, 'file'), sizeBytes: 9 * MIB, storedAs: 'source' };
    await writeFile(file.path, 'x'.repeat(file.sizeBytes));
    server.answer = ({ headers, response }) => {
      if (headers['x-amz-copy-source']) response.writeHead(501).end('<Error><Code>NotImplemented</Code></Error>');
      else response.writeHead(200, { etag: '"e"' }).end('<Result><UploadId>u</UploadId></Result>');
    };
    await storage.uploadPieces('k', [file], 'application/zip', NEVER);
    const parts = server.received.filter(({ path }) => path.includes('partNumber'));
    expect(parts.map(({ body }) => body.length / MIB).sort()).toEqual([0, 1, 8]);
  });

  it('still has a socket after 60 downloads that do not end', async () => {
    server.answer = ({ response }) => response.writeHead(200, { 'content-length': 2 }).flushHeaders();
    const downloads = await Promise.all(Array.from({ length: 60 }, () => storage.read('k')));
    expect(await storage.sizeOf('k')).toBe(2);
    for (const download of downloads) download.destroy();
  });

  it('ends reads with their scope, and lets writes and what is run to its end finish', async () => {
    const scope = new AbortController();
    const [reads, writes] = withCallScope(
      () => scope.signal,
      () => [
        [
          storage.sizeOf('read'),
          storage.read('read'),
          storage.listKeys('read'),
          storage.listParts({ key: 'read', storageUploadId: 'u' }),
          queues.named('media').depth(),
        ],
        [
          storage.completeMultipart({ key: 'write', storageUploadId: 'u' }, [], 4),
          runToEnd(() => storage.sizeOf('write')),
        ],
      ],
    );
    await server.request(7);
    scope.abort(new Error('The client left.'));
    for (const { reason } of await Promise.allSettled(reads)) expect(reason.cause).toBe(scope.signal.reason);
    const waiting = () => server.received.filter(({ response }) => !response.closed);
    await eventually(() => expect(waiting().map(({ path }) => path.split('?')[0])).toEqual(['/b/write', '/b/write']));

    server.answer = ({ response }) => response.writeHead(200, { 'content-length': 4 }).end('<a/>');
    waiting().forEach(server.answer);
    expect(await Promise.all(writes)).toEqual([true, 4]);
  });

  it('signs for S3 and SQS with keys of their own, and refuses half a key', async () => {
    const own = { S3_REGION: 'auto', S3_ACCESS_KEY_ID: 'for-s3', S3_SECRET_ACCESS_KEY: 's', AWS_SESSION_TOKEN: 't' };
    const forSqs = { SQS_ACCESS_KEY_ID: 'for-sqs', SQS_SECRET_ACCESS_KEY: 's' };
    server.answer = ({ response }) => response.end('{}');
    await new ObjectStorage({ ...config, ...own }).sizeOf('k');
    await new MessageQueues({ ...config, ...own }).named('media').depth();
    await new MessageQueues({ ...config, ...own, ...forSqs }).named('media').depth();
    const signer = ({ headers }) => [
      ...headers.authorization.match(/Credential=(.*?)\/\d+\/(.*?)\//).slice(1),
      headers['x-amz-security-token'],
    ];
    expect(server.received.map(signer)).toEqual([
      ['for-s3', 'auto', undefined],
      ['shared', 'us-east-1', 't'],
      ['for-sqs', 'us-east-1', undefined],
    ]);
    expect(() => new ObjectStorage({ ...config, S3_ACCESS_KEY_ID: 'alone' })).toThrow('S3_SECRET_ACCESS_KEY');
  });
});
