import { readFile, writeFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { exportPrefix, originalKey, postLedgerEntry, removeExpiredMedia } from '#platform';
import { refusal } from '#testing/api-user';
import { decodeFile, energy, sine, writeAudioFile, writeSong } from '#testing/audio-fixtures';
import { Deployment } from '#testing/deployment';
import { eventually } from '#testing/eventually';
import { writeFilm } from '#testing/film-fixtures';
import { flashingGraphics, zipOf } from '#testing/karaoke-fixtures';
import { unzip } from '#testing/zip';

const GRAPHICS = flashingGraphics(1);
const LONG_AGO = new Date(0);
const SEPARATE = { format: 'wavg', channels: 'separate' };
const [BASS, VOICE] = [sine(80, 44_100), sine(1000, 44_100)];
let deployment, db, mp3, sung;

beforeAll(async () => {
  // The separation worker starts in a late test, so until then jobs stay queued.
  const environment = { FREE_MAX_UNFINISHED_JOBS: '2', EXPORT_MAX_DURATION_SECONDS: '10' };
  deployment = await Deployment.start({ workerQueues: null, environment });
  await deployment.startWorker({ WORKER_QUEUES: 'media' });
  db = deployment.database.client;
  mp3 = await readFile(
    await writeSong(deployment.path('a.mp3'), { seconds: 1, ffmpegArguments: ['-metadata', 'title=Río'] }),
  );
  const channels = [BASS.map((sample, at) => sample + VOICE[at])];
  sung = await readFile(await writeAudioFile(deployment.path('sung.wav'), { sampleRate: 44_100, channels }));
});
afterAll(() => deployment?.stop());

const upload = (user, filename, content) => user.client.upload(new Blob([content]), { filename });
const tracksOf = (...assets) => assets.map(({ asset_id }) => ({ asset_id }));
const songsOf = (user, count) => Promise.all(Array.from({ length: count }, (_, at) => upload(user, `${at}.wav`, sung)));
const jobsOf = async (user) => (await user.get('/v1/jobs')).body.items.reverse();
const isPurged = (id) =>
  eventually(async () => expect(await deployment.storage.listKeys(exportPrefix(id))).toEqual([]));

function finished(user, { body }) {
  return eventually(async () => {
    const current = (await user.get(`/v1/exports/${body.export_id}`)).body;
    expect(current.finished_at).not.toBeNull();
    return current;
  });
}

const contentsOf = async ({ download }) => unzip(await (await fetch(download.url)).bytes());

it('exports a pile as it was previewed, past a track that fails, and keeps the ZIP until it expires', async () => {
  const user = await deployment.createUser();
  const sector = (at) => Buffer.concat([Buffer.alloc(2352), GRAPHICS.subarray(96 * at, 96 * at + 96)]);
  const [song, cdg, zip, bin, lyrics, russian] = await Promise.all([
    upload(user, 'song.mp3', mp3),
    upload(user, 'SONG.CDG', GRAPHICS),
    upload(user, 'pair.zip', await zipOf({ 'x.mp3': mp3, 'x.cdg': GRAPHICS })),
    upload(user, 'disc.bin', Buffer.concat(Array.from({ length: 75 }, (_, at) => sector(at)))),
    upload(user, 'words.lrc', Buffer.from('\ufeff[ar:Zoë]\r\n[00:00.50]señor', 'utf16le')),
    upload(user, 'other.lrc', Buffer.from('[00:00.50]\xcf\xf0\xe8\xe2\xe5\xf2', 'latin1')),
  ]);
  expect(
    [song, cdg, zip, bin, lyrics].map(({ kind, has_graphics, duration_seconds }) => [
      kind,
      has_graphics,
      duration_seconds,
    ]),
  ).toEqual([
    ['audio', false, 1],
    ['graphics', true, null],
    ['zip', true, 1],
    ['bin', true, 1],
    ['lyrics', false, null],
  ]);
  expect(refusal(await user.post('/v1/jobs', { asset_id: cdg.asset_id }))).toEqual([409, 'invalid_state']);

  const request = {
    tracks: [
      { asset_id: song.asset_id, graphics_asset_id: cdg.asset_id, details: { artist: '../AC|DC\0' } },
      ...tracksOf(zip, bin),
      { asset_id: song.asset_id, lyrics_asset_id: russian.asset_id },
      { asset_id: zip.asset_id, lyrics_asset_id: lyrics.asset_id },
    ],
    options: { mask: 'A/T', index: 'list' },
    existing_index: btoa('007|Old|x\n'),
  };
  const preview = (await user.post('/v1/exports/preview', request)).body;
  const names = ['_._AC_DC/Río', 'Unknown/Río', 'Unknown/disc', 'Unknown/Río (2)', 'Zoë/Río'];
  expect([preview.credits, preview.tracks.map(({ files }) => files)]).toEqual([
    0,
    names.map((name) => [`${name}.mp3`, `${name}.cdg`]),
  ]);

  const done = await finished(user, await user.post('/v1/exports', request));
  expect(done).toMatchObject({ status: 'completed', progress: 100, credits: 0, counts: { exported: 4, failed: 1 } });
  expect(done.tracks.map(({ graphics, error_code }) => graphics ?? error_code)).toEqual([
    'source',
    'source',
    'source',
    'unreadable_text',
    'lyrics',
  ]);
  const files = await contentsOf(done);
  expect(Object.keys(files)).toEqual([...preview.tracks.toSpliced(3, 1).flatMap(({ files }) => files), 'list.txt']);
  expect(names.slice(0, 3).map((name) => files[`${name}.cdg`].equals(GRAPHICS))).toEqual([true, true, true]);
  expect(files['Unknown/Río.mp3']).toEqual(mp3);
  expect(String(files['list.txt'])).toBe('007|Old|x\n008|Río|../AC_DC\n009|Río|\n010|disc|\n012|Río|Zoë\n');
  expect(refusal(await user.post(`/v1/exports/${done.export_id}/cancel`))).toEqual([409, 'invalid_state']);

  await db.export.update({ where: { id: done.export_id }, data: { expiresAt: LONG_AGO } });
  await removeExpiredMedia(deployment.database);
  await isPurged(done.export_id);
  expect((await user.get(`/v1/exports/${done.export_id}`)).body).toMatchObject({ expired: true, download: null });

  // What it says of its tracks goes with any of its files.
  await user.delete(`/v1/me/library/${cdg.asset_id}`);
  expect((await user.get(`/v1/exports/${done.export_id}`)).status).toBe(404);
  const erased = await db.export.findUnique({ where: { id: done.export_id }, include: { tracks: true } });
  expect([erased.options, erased.existingIndex, erased.tracks]).toEqual([{}, null, []]);
});

it('refuses what cannot be exported, by its cause', async () => {
  const [user, stranger] = [await deployment.createUser({ credits: 0 }), await deployment.createUser()];
  const [song, foreign] = await Promise.all([upload(user, 'misnamed.bin', sung), upload(stranger, 'a.cdg', GRAPHICS)]);
  const attempt = async (changes) => refusal(await user.post('/v1/exports', { tracks: tracksOf(song), ...changes }));
  const { asset_id } = song;
  expect(await attempt({ tracks: [{ asset_id, graphics_asset_id: foreign.asset_id }] })).toEqual([404, 'not_found']);
  expect(await attempt({ tracks: [{ asset_id, lyrics_asset_id: asset_id }] })).toEqual([400, 'invalid_request']);
  expect(await attempt({ tracks: Array(11).fill({ asset_id }) })).toEqual([422, 'too_long']);
  expect(await attempt({ options: { mask: 'T\0' } })).toEqual([400, 'invalid_request']);
  expect(await attempt({ options: SEPARATE, max_credits: 0 })).toEqual([409, 'invalid_state']);
  expect(await attempt({ options: SEPARATE })).toEqual([402, 'insufficient_credits']);
  expect((await user.get('/v1/exports')).body.items).toEqual([]);

  await expect(upload(user, '00001.MCG', 'x'.repeat(100))).rejects.toThrow('MCG is not supported');
  await expect(upload(user, 'two.zip', await zipOf({ 'a.mp3': mp3, 'b.mp3': mp3 }))).rejects.toThrow('holds 2 songs');
});

it('books jobs once and under the cap, and refunds them when it is cancelled', async () => {
  const user = await deployment.createUser({ plan: 'free', credits: 10 });
  const songs = await songsOf(user, 4);
  const request = { tracks: tracksOf(songs[0], ...songs), options: SEPARATE };
  const preview = (await user.post('/v1/exports/preview', request)).body;
  expect([preview.credits, preview.tracks.map(({ credits }) => credits)]).toEqual([4, [1, 0, 1, 1, 1]]);

  const key = { 'idempotency-key': 'once' };
  const answers = await Promise.all([1, 2, 3].map(() => user.post('/v1/exports', request, key)));
  const [id, ...others] = new Set(answers.map(({ body }) => body.export_id));
  expect([others, await user.balance()]).toEqual([[], 8]);
  expect(refusal(await user.post('/v1/exports', { tracks: request.tracks }, key))).toEqual([
    409,
    'idempotency_conflict',
  ]);
  const second = await user.post('/v1/exports', request);
  expect(refusal(await user.post('/v1/exports', request))).toEqual([429, 'too_many_jobs']);
  await user.delete(`/v1/exports/${second.body.export_id}`);

  // An original that waits for its job outlives its date.
  await db.mediaAsset.update({ where: { id: songs[3].asset_id }, data: { expiresAt: LONG_AGO } });
  await removeExpiredMedia(deployment.database);
  expect((await db.mediaAsset.findUnique({ where: { id: songs[3].asset_id } })).purgedAt).toBeNull();

  await user.post(`/v1/jobs/${(await jobsOf(user))[0].job_id}/cancel`);
  expect((await user.get(`/v1/exports/${id}`)).body).toMatchObject({
    credits: 2,
    counts: { failed: 2, separating: 3 },
  });
  expect((await user.post(`/v1/exports/${id}/cancel`)).body).toMatchObject({ status: 'cancelled', credits: 0 });
  expect((await jobsOf(user)).map(({ status }) => status)).toEqual(['cancelled', 'cancelled', 'cancelled']);
  expect((await user.ledger()).at(-1).balance_after).toBe(10);
});

it('separates more songs than the cap allows, pays only for what it gets, and never twice', async () => {
  const user = await deployment.createUser({ plan: 'free', credits: 5 });
  const zip = await upload(user, 'z.zip', await zipOf({ 'x.wav': sung, 'x.cdg': GRAPHICS }));
  const [broken, good, unpaid, own] = await songsOf(user, 4);
  await deployment.storage.upload(
    originalKey(broken.asset_id),
    Readable.from(['damaged']),
    'audio/wav',
    AbortSignal.any([]),
  );
  const ownJob = await user.startJob(own, { stems: 4 });
  const started = await user.post('/v1/exports', { tracks: tracksOf(zip, broken, good, unpaid), options: SEPARATE });
  // Two credits go elsewhere while the export waits, which leaves enough for one more song.
  await deployment.database.transaction((transaction) =>
    postLedgerEntry(transaction, {
      userId: user.id,
      kind: 'clawback',
      amount: -2,
      cause: `test:${user.id}:spent`,
      description: 'Test',
    }),
  );

  await deployment.startWorker();
  const first = await finished(user, started);
  expect(first.tracks.map(({ status, error_code }) => error_code ?? status)).toEqual([
    'exported',
    'unsupported_media',
    'insufficient_credits',
    'insufficient_credits',
  ]);
  expect([first.credits, await user.balance()]).toEqual([1, 1]);

  const tracks = [...tracksOf(zip, own, good), { job_id: first.tracks[0].job_id, stem: 'vocals' }];
  const again = await finished(user, await user.post('/v1/exports', { tracks, options: SEPARATE, max_credits: 1 }));
  expect([again.credits, await user.balance(), again.tracks[1].job_id]).toEqual([1, 0, ownJob.job_id]);
  const files = await contentsOf(again);
  expect([files['z.cdg'], files['z (Vocals).cdg']]).toEqual([GRAPHICS, GRAPHICS]);
  for (const [name, kept] of [
    ['z', BASS],
    ['3', BASS],
    ['1', BASS],
    ['z (Vocals)', VOICE],
  ]) {
    await writeFile(deployment.path('heard.wav'), files[`${name}.wav`]);
    const [heard] = (await decodeFile(deployment.path('heard.wav'))).channels;
    expect(energy([heard.map((sample, at) => sample - kept[at])]) / energy([kept])).toBeLessThan(0.05);
  }

  await user.delete(`/v1/me/library/${good.asset_id}`);
  await isPurged(again.export_id);
});

describe('a film with a commentary of 3 s before its default track of 1 s', () => {
  let user, film;
  const lengthOf = async (bytes) => {
    await writeFile(deployment.path('heard.wav'), bytes);
    const { channels, sampleRate } = await decodeFile(deployment.path('heard.wav'));
    return channels[0].length / sampleRate;
  };
  const stemLength = async ({ stems }) => lengthOf(await (await fetch(stems.vocals)).bytes());
  const exportedLength = async (options) => {
    const done = await finished(user, await user.post('/v1/exports', { tracks: tracksOf(film), options }));
    return [done.credits, await lengthOf((await contentsOf(done))['film.wav'])];
  };
  beforeAll(async () => {
    user = await deployment.createUser();
    film = await user.upload(await writeFilm(deployment.path('film.mkv'), deployment.path('sung.wav'), 3));
  });

  it('takes neither a stretch nor another track for the song', async () => {
    const stretch = await user.runJob(film, { stems: 2, start_seconds: 0.5 });
    expect([stretch.duration_seconds, await stemLength(stretch)]).toEqual([0.5, 0.5]);
    expect((await user.get(`/v1/jobs/${stretch.job_id}/preview`)).body.duration_seconds).toBe(0.5);
    const ofStretch = await user.post('/v1/exports', { tracks: [{ job_id: stretch.job_id, stem: 'vocals' }] });
    expect(refusal(ofStretch)).toEqual([409, 'invalid_state']);

    expect(await stemLength(await user.runJob(film, { stems: 2, audio_track: 1 }))).toBe(3);
    expect(await exportedLength({ ...SEPARATE, audio_track: 1 })).toEqual([0, 3]);
    expect(await exportedLength(SEPARATE)).toEqual([1, 1]);
  });

  it('keeps to the first track where that is all that was measured', async () => {
    const released = { audioTracks: [], durationSeconds: 3, sampleRate: 22_050 };
    await db.mediaAsset.update({ where: { id: film.asset_id }, data: released });
    const job = await user.runJob(film, { stems: 2 });
    expect([job.duration_seconds, await stemLength(job)]).toEqual([3, 3]);
    expect(await exportedLength({ format: 'wav' })).toEqual([0, 3]);
  });
});
