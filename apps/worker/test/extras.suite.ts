import { readdir, writeFile } from 'node:fs/promises';
import { Stemhouse } from '#client/node';
import { refusal } from '#testing/api-user';
import { eventually } from '#testing/eventually';
import { tagsOf } from '#testing/karaoke-fixtures';
import { clapTimes, pictureHash, writeVideo } from '#testing/video-fixtures';

/** `context` gives the deployment, a user, and an asset without a picture with a job of four stems. */
export function extrasSuite(context) {
  let deployment, user, video, asset;
  beforeAll(async () => {
    ({ deployment, user } = context());
    video = await writeVideo(deployment.path('gig.mp4'), { encoding: '-c:v libx264 -c:a aac -metadata title=Gig' });
    asset = await user.upload(video);
  });

  const requestMix = ({ job_id }, body) => user.post(`/v1/jobs/${job_id}/mixes`, body);
  async function saveMix(job, request) {
    const { body: started } = await requestMix(job, request);
    const { download } = await eventually(async () => {
      const { body } = await user.get(`/v1/mixes/${started.mix_id}`);
      expect(body.status).toBe('completed');
      return body;
    });
    const response = await fetch(download.url);
    const path = deployment.path(started.mix_id);
    await writeFile(path, response.body);
    return { path, filename: download.filename, type: response.headers.get('content-type') };
  }

  it('come with a job at no extra cost, beside its stems', async () => {
    const job = await user.runJob(asset, { video: true, stem_file: true, output_names: { bass: 'Low' } });
    expect([asset.has_video, job.credits, Object.keys(job.stems).length]).toEqual([true, 1, 4]);
    const { extras } = (await user.get(`/v1/jobs/${job.job_id}/downloads`)).body;
    const names = ['gig - drums.mp4', 'Low.mp4', 'gig - other.mp4', 'gig - vocals.mp4', 'gig.stem.mp4'];
    expect(extras.map(({ filename }) => filename)).toEqual(names);

    const folder = deployment.path('saved');
    const paths = await new Stemhouse({ baseUrl: user.url, token: user.token }).downloadAll(job, folder);
    expect(await readdir(folder)).toEqual(expect.arrayContaining(['vocals.wav', 'vocals.mp4', 'gig.stem.mp4']));
    expect(await pictureHash(paths['vocals.mp4'])).toBe(await pictureHash(video));
  });

  it('are refused before any charge where they cannot be made', async () => {
    const { asset: song, job } = context();
    const balance = await user.balance();
    const answers = await Promise.all([
      user.post('/v1/jobs', { asset_id: song.asset_id, config: { video: true } }),
      user.post('/v1/jobs', { asset_id: song.asset_id, config: { stem_file: true, stems: 2 } }),
      requestMix(job, { gains: { bass: 1 }, format: 'mp4' }),
      requestMix(job, { gains: { bass: 1 }, format: 'stem.mp4' }),
    ]);
    expect(answers.map(refusal)).toEqual(Array(4).fill([422, 'unsupported_option']));
    expect(refusal(await requestMix(job, { format: 'wav' }))).toEqual([400, 'invalid_request']);
    expect([song.has_video, await user.balance()]).toEqual([false, balance]);
  });

  it('count against the quota, and are refused before any charge once it is full', async () => {
    const owner = await deployment.createUser();
    const own = await owner.upload(video);
    const usage = async () => (await owner.get('/v1/me/usage')).body;
    const job = await owner.runJob(own, { stems: 2, video: true });
    const mix = (vocals) => owner.post(`/v1/jobs/${job.job_id}/mixes`, { gains: { vocals }, format: 'mp4' });
    const { mix_id } = (await mix(1)).body;
    const mixBytes = await eventually(async () => (await owner.get(`/v1/mixes/${mix_id}`)).body.download.size_bytes);
    const { extras } = (await owner.get(`/v1/jobs/${job.job_id}/downloads`)).body;
    const videoBytes = extras.reduce((sum, { size_bytes }) => sum + size_bytes, mixBytes);
    expect(await usage()).toMatchObject({
      storage: { videos_bytes: videoBytes },
      storage_bytes: videoBytes + own.size_bytes,
    });

    const data = { sizeBytes: (await usage()).storage_limit_bytes };
    await deployment.database.client.mix.update({ where: { id: mix_id }, data });
    const order = (config) => owner.post('/v1/jobs', { asset_id: own.asset_id, config });
    const answers = await Promise.all([mix(0.5), order({ video: true }), order({ stem_file: true })]);
    expect(answers.map(refusal)).toEqual(Array(3).fill([413, 'storage_quota_exceeded']));
    expect(await owner.balance()).toBe(99);
  });

  it('can be mixed later: a video while the original is kept, and a stem file after that too', async () => {
    const job = await user.runJob(asset, { start_seconds: 1.5 });
    const gains = { drums: 1, bass: 1, other: 1, vocals: 1 };
    const mix = await saveMix(job, { gains, format: 'mp4' });
    expect(mix).toMatchObject({ filename: 'gig - mix.mp4', type: 'video/mp4' });
    expect(await clapTimes(mix.path)).toEqual({ picture: expect.closeTo(0.5, 2), sound: expect.closeTo(0.5, 2) });

    await deployment.database.client.mediaAsset.update({
      where: { id: asset.asset_id },
      data: { expiresAt: new Date(0) },
    });
    expect(refusal(await requestMix(job, { gains: { bass: 1 }, format: 'mp4' }))).toEqual([410, 'expired']);
    const stemFile = await saveMix(job, { format: 'stem.mp4' });
    expect([stemFile.filename, (await tagsOf(stemFile.path)).title]).toEqual(['gig.stem.mp4', 'Gig']);
  });
}
