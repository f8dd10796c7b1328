import { hash, randomUUID } from 'node:crypto';
import { clientForm } from '#testing/audio-separator-form';
import { eventually } from '#testing/eventually';
import { FREE_UPLOAD_BYTES } from './service.ts';

export function describeAudioSeparator(service) {
  const call = (user, path, init) =>
    fetch(`${user.url}/compat/audio-separator${path}`, {
      redirect: 'manual',
      headers: user.token ? { authorization: `Basic ${btoa(`anyone:${user.token}`)}` } : {},
      ...init,
    });
  const read = async (user, path) => (await call(user, path)).json();

  function submit(user, fields = {}, file = new File([service.song], 'song.wav')) {
    const body = new FormData();
    for (const [name, value] of Object.entries(clientForm(fields))) body.append(name, value);
    body.append('file', file);
    return call(user, '/separate', { method: 'POST', body });
  }

  const ended = (user, { task_id }) =>
    eventually(async () => {
      const task = await read(user, `/status/${task_id}`);
      expect(task.status).toMatch(/^(completed|error)$/);
      return task;
    });

  it('separates with our default model, and serves each file by hash and by name to its owner alone', async () => {
    const [user, stranger] = [await service.deployment.createUser(), await service.deployment.createUser()];
    const title = `Für Elise? 100% #1 ${'la '.repeat(40)}end`;
    const response = await submit(user, {}, new File([service.song], `${title}.wav`));
    const submitted = await response.json();
    expect([response.status, submitted]).toMatchObject([
      200,
      { status: 'submitted', models_used: ['default'], total_models: 1, original_filename: `${title}.wav` },
    ]);

    const task = await ended(user, submitted);
    const names = ['Vocals', 'Instrumental'].map((stem) => `${title.replace('?', '_')}_(${stem})_tiny.flac`);
    expect(task).toMatchObject({ status: 'completed', progress: 100, current_model_index: 0, credits: 1 });
    expect(task.files).toEqual(Object.fromEntries(names.map((name) => [hash('sha256', name).slice(0, 16), name])));
    expect(await user.balance()).toBe(99);

    const original = await user.client.downloadBytes(task.task_id, 'vocals');
    for (const key of [Object.keys(task.files)[0], encodeURIComponent(names[0])]) {
      const download = await call(user, `/download/${task.task_id}/${key}`);
      expect([download.status, download.headers.get('content-type')]).toEqual([200, 'audio/flac']);
      expect(download.headers.get('content-disposition')).toMatch(/^attachment/);
      expect(Buffer.from(await download.bytes()).equals(original)).toBe(true);
      expect((await call(stranger, `/download/${task.task_id}/${key}`)).status).toBe(404);
    }
    expect((await call(user, `/download/${task.task_id}/other.flac`)).status).toBe(404);
    for (const id of [task.task_id, randomUUID(), 'not-an-id']) {
      const answer = await call(stranger, `/status/${id}`);
      expect([answer.status, (await answer.json()).status]).toEqual([200, 'not_found']);
    }
  });

  it('runs several models as one task, and a preset as one ensemble', async () => {
    const user = await service.deployment.createUser();
    const vocals = { demucs_shifts: '1', output_single_stem: 'Vocals', output_format: 'wav' };
    const several = await (await submit(user, { ...vocals, models: '["tiny_v4.yaml", "weaker"]' })).json();
    const preset = await (await submit(user, { ...vocals, preset: 'vocal_clean' })).json();
    const tasks = [await ended(user, several), await ended(user, preset)];
    expect(tasks).toMatchObject([
      { models_used: ['tiny_v4.yaml', 'weaker'], total_models: 2, current_model_index: 1, credits: 2 },
      { models_used: ['preset:vocal_clean'], total_models: 1, credits: 2 },
    ]);
    expect(tasks.flatMap(({ files }) => Object.values(files))).toEqual([
      'song_(Vocals)_tiny_v4.wav',
      'song_(Vocals)_weaker.wav',
      'song_(Vocals)_preset_vocal_clean.wav',
    ]);
    expect(await user.balance()).toBe(96);
  });

  it('books all of several models or none', async () => {
    const user = await service.deployment.createUser({ credits: 3 });
    const response = await submit(user, { models: '["tiny", "weaker"]' });
    expect([response.status, (await response.json()).detail]).toEqual([
      402,
      expect.stringContaining('none was started'),
    ]);
    expect(await user.ledger()).toHaveLength(1);
    expect((await user.get('/v1/me/library')).body.items).toEqual([]);
  });

  it('ends the polling of a cancelled job with an error', async () => {
    const user = await service.deployment.createUser();
    await service.whileQueued(async () => {
      const { task_id } = await (await submit(user)).json();
      expect(await read(user, `/status/${task_id}`)).toMatchObject({ status: 'submitted', progress: 0, files: {} });
      await user.client.cancelJob(task_id);
      expect(await ended(user, { task_id })).toMatchObject({
        status: 'error',
        error: 'The job was cancelled.',
        credits: 0,
      });
    });
  });

  it('names the cause of a refusal in the status line, which is all that the client shows', async () => {
    const user = await service.deployment.createUser({ plan: 'free' });
    const refusals = [
      [submit(user, { model: 'ü\r\nx.ckpt' }), 422, /^Model \?\?\?x.ckpt is not installed. These are: .*tiny, weaker/],
      [submit(user, { gcs_uri: 'gs://bucket/a.wav' }, new File([], '')), 400, /^gcs_uri/],
      [submit(user, {}, new File([new Uint8Array(2 * FREE_UPLOAD_BYTES)], 'big.wav')), 413, /too large/],
      [call(user, '/nothing'), 404, /No such route/],
      ...[undefined, 'sk_test_unknown'].flatMap((token) => [
        [submit(user.with({ token })), 401, /password in the URL/],
        [call(user.with({ token }), '/status/1'), 401, /password in the URL/],
        [call(user.with({ token }), '/download/1/2'), 401, /password in the URL/],
      ]),
    ];
    for (const [request, status, cause] of refusals) {
      const response = await request;
      expect([response.status, response.statusText]).toEqual([status, expect.stringMatching(cause)]);
      expect((await response.json()).detail).toEqual(expect.any(String));
    }
    expect(await user.balance()).toBe(100);
  });

  it('takes a key as a password on no other route', async () => {
    const { token } = await service.deployment.createUser();
    const answer = await service.deployment.anonymous.get('/v1/me', { authorization: `Basic ${btoa(`:${token}`)}` });
    expect(answer.status).toBe(401);
  });

  it('lists its models, presets and version', async () => {
    const { anonymous } = service.deployment;
    const table = await call(anonymous, '/models?filter_sort_by=Drums');
    expect(table.headers.get('content-type')).toMatch(/^text\/plain/);
    expect(await table.text()).toMatch(
      /^Model Filename .*\n-+\ntiny_v4\.yaml +Demucs +drums, bass, other, vocals +tiny$/m,
    );
    expect((await read(anonymous, '/models-json')).Demucs.tiny.filename).toBe('tiny_v4.yaml');
    expect((await read(anonymous, '/presets')).vocal_clean).toMatchObject({ models: ['tiny', 'weaker'] });
    expect(await read(anonymous, '/health')).toMatchObject({ status: 'healthy', version: expect.any(String) });
  });
}
