import { once } from 'node:events';
import { connect } from 'node:net';
import { refusal } from '#testing/api-user';
import { eventually } from '#testing/eventually';

const MEGABYTE = 1_000_000;

/** Buffers become files. */
export function formOf(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (Buffer.isBuffer(value)) form.append(name, new Blob([value]), 'Sång 1.wav');
    else form.append(name, value);
  }
  return form;
}

const partHead = (disposition) => `--edge\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`;
const FILE_HEAD = partHead('name="audio"; filename="a.wav"');

/** A request by hand, which can stop half-way and reads nothing until it is asked to. */
function openRequest({ url, token }, bodyBytes, headers = {}, path = '/v1/separate') {
  const socket = connect({ port: new URL(url).port, host: '127.0.0.1', allowHalfOpen: true }).on(
    'error',
    () => undefined,
  );
  const all = {
    host: 'stems.test',
    authorization: `Bearer ${token}`,
    'content-type': 'multipart/form-data; boundary=edge',
    'content-length': bodyBytes,
    ...headers,
  };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.write(`POST ${path} HTTP/1.1\r\n${lines.join('')}\r\n`);
  return {
    socket,
    write: (bytes) =>
      new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve()))),
    async firstStatus() {
      const [answer] = await once(socket, 'data');
      return Number(String(answer).split(' ')[1]);
    },
  };
}

export function describeSeparate(service) {
  const createUser = (options) => service.deployment.createUser({ credits: 5, ...options });
  const separate = (user, fields, headers) => user.post('/v1/separate', formOf(fields), headers);
  const atReplica = (user) => user.with({ url: `http://127.0.0.1:${service.replica.port}` });
  const unfinishedUploads = () => service.deployment.storage.listMultipartUploads('originals/');

  /** Every original in the bucket has a job, and the user has only these. */
  async function expectOnly(user, jobCount, balance = 5 - jobCount) {
    const { storage, database } = service.deployment;
    const kept = await database.client.mediaAsset.findMany({ where: { jobs: { some: {} } } });
    expect((await storage.listKeys('originals/')).sort()).toEqual(
      kept.map(({ id }) => `originals/${id}/source`).sort(),
    );
    expect(await unfinishedUploads()).toEqual([]);
    expect((await user.get('/v1/me/library')).body.items).toHaveLength(jobCount);
    expect(await user.balance()).toBe(balance);
  }

  it('makes 2 stems as WAV by default, and takes fields before and after the file', async () => {
    const user = await createUser();
    expect(await separate(user, { audio: service.song })).toMatchObject({
      status: 202,
      body: { filename: 'Sång 1.wav', status: 'queued', credits: 1, config: { stems: 2, format: 'wav' } },
    });
    const { body } = await separate(user, {
      format: 'flac',
      audio: service.song,
      description: 'drums',
      quality: 'fast',
    });
    expect(body.config).toMatchObject({ format: 'flac', quality: 'fast', description: 'drums' });
    await expectOnly(user, 2);
  });

  it('charges once for one Idempotency-Key, even with the last credit, and knows another request', async () => {
    const user = await createUser({ credits: 1 });
    const key = { 'idempotency-key': 'once' };
    const send = (changes) => separate(user, { audio: service.song, ...changes }, key);
    const answers = [...(await Promise.all([send(), send()])), await send({ stems: '2' })];
    expect(answers.map(({ status, body }) => [status, body.job_id])).toEqual(
      Array(3).fill([202, answers[0].body.job_id]),
    );

    const { url } = await service.startServer();
    const otherTake = Buffer.concat([service.song.subarray(0, -1), Buffer.of(~service.song.at(-1))]);
    for (const changes of [{ audio: otherTake }, { stems: '4' }, { webhook_url: url }]) {
      expect(refusal(await send(changes))).toEqual([409, 'idempotency_conflict']);
    }
    await expectOnly(user, 1, 0);
  });

  it('leaves nothing of a request that it refuses', async () => {
    const user = await createUser({ plan: 'free', credits: 1 });
    const audio = service.song;
    const { url: ownServer, received } = await service.startServer();
    const refusals = [
      [{}, 400, 'invalid_request'],
      [{ audio, stems: '3' }, 400, 'invalid_request'],
      [{ audio, source_url: ownServer }, 400, 'invalid_request'],
      [{ audio, webhook_url: ownServer.replace('//', '//me:secret@') }, 400, 'url_not_allowed'],
      [{ audio, bitrate_kbps: '128' }, 422, 'unsupported_option'],
      [{ source_url: ownServer, stems: '6' }, 422, 'stem_unavailable'],
      [{ audio: Buffer.alloc(0) }, 422, 'empty_file'],
      [{ audio: Buffer.alloc(MEGABYTE + 1) }, 413, 'file_too_large'],
      [{ audio: Buffer.alloc(MEGABYTE, 'words') }, 422, 'unsupported_media'],
      [{ audio, quality: 'best' }, 402, 'insufficient_credits'],
    ];
    for (const [fields, ...expected] of refusals) expect(refusal(await separate(user, fields))).toEqual(expected);
    expect(refusal(await user.post('/v1/separate', new Blob([audio], { type: 'audio/wav' })))[0]).toBe(415);
    expect(refusal(await user.post('/v1/jobs', formOf({ audio })))[0]).toBe(415);
    expect(received).toEqual([]);
    await expectOnly(user, 0, 1);
  });

  it('refuses before the file is sent, and does not ask for it', async () => {
    const [user, broke, capped] = await Promise.all([
      createUser(),
      createUser({ credits: 0 }),
      createUser({ plan: 'free' }),
    ]);
    await separate(capped, { audio: service.song });
    const statusOf = async (caller, bodyBytes) => {
      const request = openRequest(caller, bodyBytes, { expect: '100-continue' });
      return request.firstStatus().finally(() => request.socket.destroy());
    };
    expect(await statusOf(user.with({ token: 'sk_test_wrong' }), MEGABYTE)).toBe(401);
    expect(await statusOf(broke, MEGABYTE)).toBe(402);
    expect(await statusOf(user, 3000 * MEGABYTE)).toBe(413);
    expect(await statusOf(capped, MEGABYTE)).toBe(429);
    expect(await statusOf(user, MEGABYTE)).toBe(100);
    expect((await separate(capped, { audio: service.song })).headers.get('retry-after')).toBe('15');
  });

  it.each(['close', 'keep-alive'])('answers a client that sends all before it reads (%s)', async (connection) => {
    const user = await createUser();
    const body = Buffer.concat([
      Buffer.from(`${partHead('name="stems"')}3\r\n${FILE_HEAD}`),
      Buffer.alloc(30 * MEGABYTE),
    ]);
    for (const [caller, status, path, headers] of [
      [user, 400],
      [user.with({ token: 'sk_test_wrong' }), 401],
      [user, 415, '/v1/jobs'],
      [user, 413, '/v1/jobs', { 'content-type': 'application/json' }],
      [user, 413, '/v1/jobs', { 'content-type': 'audio/wav' }],
      [user, 404, '/v1/nothing'],
    ]) {
      const request = openRequest(caller, body.length, { connection, ...headers }, path);
      await request.write(body);
      expect(await request.firstStatus()).toBe(status);
      request.socket.destroy();
    }
  });

  it('removes the parts of an upload that breaks off, and limits how many arrive at once', async () => {
    const [user, free] = await Promise.all([createUser(), createUser({ plan: 'free' })]);
    const requests = [openRequest(atReplica(user), 50 * MEGABYTE), openRequest(free, MEGABYTE)];
    await requests[0].write(Buffer.concat([Buffer.from(FILE_HEAD), Buffer.alloc(9 * MEGABYTE)]));
    await eventually(async () => {
      expect(await unfinishedUploads()).toHaveLength(1);
      expect(await service.deployment.database.client.intake.count({ where: { userId: free.id } })).toBe(1);
    });
    expect(refusal(await separate(atReplica(user), { audio: service.song }))).toEqual([503, 'service_unavailable']);
    expect(refusal(await separate(free, { audio: service.song }))).toEqual([429, 'too_many_uploads']);
    for (const { socket } of requests) socket.destroy();
    await eventually(() => expectOnly(user, 0));
  });

  it('gives up on a probe that takes too long, or that nobody waits for', async () => {
    const user = await createUser();
    const { child: mediaWorker } = service.deployment.programs[1];
    mediaWorker.kill('SIGSTOP');
    try {
      const answer = await separate(atReplica(user), { audio: service.song });
      expect([...refusal(answer), answer.headers.get('retry-after')]).toEqual([503, 'service_unavailable', '15']);
      await expectOnly(user, 0);

      const body = `${FILE_HEAD}bytes\r\n--edge--`;
      const request = openRequest(user, body.length);
      await request.write(body);
      await eventually(async () => expect((await user.get('/v1/me/library')).body.items).toHaveLength(1));
      request.socket.destroy();
      await eventually(() => expectOnly(user, 0));
    } finally {
      mediaWorker.kill('SIGCONT');
    }
  });

  it('removes what a dead replica had stored', async () => {
    const user = await createUser();
    const { database, storage } = service.deployment;
    const assetId = crypto.randomUUID();
    await storage.startMultipart(`originals/${assetId}/source`);
    await database.client.intake.create({ data: { assetId, userId: user.id, leaseExpiresAt: new Date(0) } });
    await eventually(() => expectOnly(user, 0));
  });

  describe('with a source_url', () => {
    let host;
    beforeAll(async () => {
      const routes = {
        '/link': (response) => response.writeHead(302, { location: '/My%20Song.wav' }).end(),
        '/My%20Song.wav': (response) => response.end(service.song),
        '/huge': (response) => response.writeHead(200, { 'content-length': 2 * MEGABYTE }).flushHeaders(),
        '/endless': (response) => response.write(Buffer.alloc(2 * MEGABYTE)),
        '/broken': (response) => response.writeHead(200, { 'content-length': 99 }).write('a', () => response.destroy()),
        '/missing': (response) => response.writeHead(404).end(),
      };
      host = await service.startServer(({ path, response }) => routes[path](response));
    });

    it('fetches the file once, from JSON or a form', async () => {
      const user = await createUser();
      const [source_url, key] = [`${host.url}/link`, { 'idempotency-key': 'url' }];
      const { body: job } = await user.post('/v1/separate', { source_url, stems: 4 }, key);
      expect(job).toMatchObject({ filename: 'My Song.wav', duration_seconds: 1, config: { stems: 4 } });
      expect((await separate(user, { source_url, stems: '4' }, key)).body.job_id).toBe(job.job_id);
      expect(host.received.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
      await expectOnly(user, 1);
    });

    it.each([
      ['/huge', 413, 'too large'],
      ['/endless', 413, 'too large'],
      ['/broken', 422, 'closed before the answer was complete'],
      ['/missing', 422, 'answered 404'],
    ])('refuses %s, and hangs up', async (path, status, message) => {
      const user = await createUser({ plan: 'free' });
      const answer = await separate(user, { source_url: host.url + path });
      expect([answer.status, answer.body.error.message]).toEqual([status, expect.stringContaining(message)]);
      await eventually(() => expect(host.received.at(-1).response.closed).toBe(true));
      await expectOnly(user, 0);
    });
  });
}
