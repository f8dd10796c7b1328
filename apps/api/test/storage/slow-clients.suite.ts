import { once } from 'node:events';
import { request } from 'node:http';
import { Readable } from 'node:stream';
import { eventually } from '#testing/eventually';
import { formOf } from '../one-call/separate.suite.ts';
import { sendToLink, STEMSPLIT } from './service.ts';

const FILE_HEAD = '--edge\r\nContent-Disposition: form-data; name="audio"; filename="a.wav"\r\n\r\n';

export function describeSlowClients(service) {
  const open = [];
  const leave = () => open.splice(0).forEach((started) => started.destroy());
  afterEach(leave);

  /** Sends the start of a body, or none, and reads no more of the answer than its head. */
  function begin(method, url, { token }, start?) {
    const body = { 'content-type': 'multipart/form-data; boundary=edge', 'content-length': 100_000 };
    const started = request(url, {
      method,
      agent: false,
      headers: { authorization: `Bearer ${token}`, ...(start && body) },
    });
    started.on('error', () => undefined).on('response', (response) => (started.status = response.statusCode));
    if (start) started.write(start);
    else started.end();
    open.push(started);
    return started;
  }
  const statuses = () => open.map(({ status }) => status).filter(Boolean);

  it('of free users cannot keep a paying user out of the one-call slots', async () => {
    const users = await Promise.all([1, 2, 3, 4].map(() => service.deployment.createUser({ plan: 'free' })));
    for (const user of users) begin('POST', `${user.url}/v1/separate`, user, `${FILE_HEAD}RIFF....`);
    await eventually(() => expect(statuses()).toEqual([503]));

    const paying = await service.deployment.createUser();
    expect((await paying.post('/v1/separate', formOf({ audio: service.song }))).status).toBe(202);
    await eventually(() => expect(statuses()).toEqual([503, 503]));
  });

  it("hold only their share of the relayed downloads and uploads, and a broken upload's link can be used again", async () => {
    const { storage, database } = service.deployment;
    const [slow, other] = await Promise.all([1, 2].map(() => service.deployment.createUser({ plan: 'free' })));
    const job = await slow.runJob(await slow.client.upload(new Blob([service.song]), { filename: 'a.wav' }));
    // More than the sockets between here and storage can swallow.
    const sizeBytes = 24_000_000;
    const where = { jobId_name: { jobId: job.job_id, name: 'drums' } };
    const { objectKey } = await database.client.outputTrack.update({ where, data: { sizeBytes } });
    await storage.put(objectKey, Readable.from([Buffer.alloc(sizeBytes)]), sizeBytes);
    const [hash] = Object.keys((await slow.get(`/compat/audio-separator/status/${job.job_id}`)).body.files);
    for (let count = 0; count < 4; count++) {
      await once(begin('GET', `${slow.url}/compat/audio-separator/download/${job.job_id}/${hash}`, slow), 'response');
    }
    expect(statuses()).toEqual([200, 200, 200, 503]);
    expect((await sendToLink(other, service.song)).put.status).toBe(200);
    leave();

    const { uploadUrl, uploadKey } = (await other.post(`${STEMSPLIT}/upload`, { filename: 'a.wav' })).body;
    const broken = begin('PUT', uploadUrl, other, 'RIFF');
    await eventually(async () =>
      expect(await database.client.uploadTicket.count({ where: { id: uploadKey, sizeBytes: 100_000 } })).toBe(1),
    );
    broken.destroy();
    expect((await fetch(uploadUrl, { method: 'PUT', body: service.song })).status).toBe(200);
    expect((await other.post(`${STEMSPLIT}/jobs`, { uploadKey })).status).toBe(201);
  });

  it('and all that went before leave no fault in the log', () => {
    const faults = service.deployment.programs[0].lines.filter((line) => /"status":500|MaxListeners|^[^{]/.test(line));
    expect(faults).toEqual([]);
  });
}
