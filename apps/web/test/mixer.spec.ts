import { randomUUID } from 'node:crypto';
import { openAsBlob } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Stemhouse, unwrap } from '#client';
import { decodeFile, signalToErrorDb, sine, syntheticSong, writeAudioFile, writeSong } from '#testing/audio-fixtures';
import { button, describeInBrowser, download, expectAccessible, heading, signIn } from '#testing/browser';
import { DecoderGate } from '#testing/decoder-gate';
import { eventually } from '#testing/eventually';
import { pictureHash, writeVideo } from '#testing/video-fixtures';
import { expectTone, listenTo, recordPlayback } from './listening.ts';

const RATE = 48_000;
const CODEC_DELAY = 1_105;
/** The player starts with a fade of 240 samples, and blends as many at a loop's turn. */
const FADE = 240;
/** One step of 16-bit audio, which older decoders round to. */
const STEP = 2 ** -15;
const LINK_SECONDS = 15;

const gate = new DecoderGate(join(tmpdir(), `stemhouse-gate-${randomUUID()}`));
beforeAll(() => gate.install());
afterAll(() => gate.remove());

const environment = { ...gate.environment, LINK_LIFETIME_SECONDS: String(LINK_SECONDS), TASK_RETRY_SECONDS: '1' };

describeInBrowser('the mixer', environment, (site) => {
  const source = syntheticSong({ seconds: 12, sampleRate: RATE });
  let client;
  let songId;
  let tonesId;
  /** The left channel of each of the song's previews, decoded whole by ffmpeg. */
  const previews = {};

  const previewOf = (id) => unwrap(client.api.GET('/v1/jobs/{id}/preview', { params: { path: { id } } }));
  const stemSum = () =>
    source.channels[0].map((_, frame) =>
      ['vocals', 'drums', 'bass', 'other'].reduce((sum, name) => sum + previews[name][frame], 0),
    );

  async function decodePreview({ name, url }) {
    const path = join(site.directory, `${name}.mp3`);
    await writeFile(path, await (await fetch(url)).bytes());
    return (await decodeFile(path)).channels[0].subarray(CODEC_DELAY);
  }

  async function separated(name, audio) {
    const path = await writeAudioFile(join(site.directory, name), audio);
    return (await client.separate(await openAsBlob(path), { filename: name })).job_id;
  }

  async function openMixer(id, { record = false, playLabel = 'Play', prepare = async () => {} } = {}) {
    const page = await site.open({ bypassCSP: record });
    await listenTo(page, { record });
    await prepare(page);
    await page.goto(`/jobs/${id}`);
    await signIn(page, 'user@stemhouse.localhost');
    await button(page, playLabel).waitFor();
    return page;
  }

  const seekTo = (page, seconds) => page.getByRole('slider', { name: 'Position' }).fill(String(seconds));

  /** The largest difference from `wanted`. The recording starts with its first sounding block, so it is slid into place. */
  function worstError(recorded, wanted) {
    const errorAt = (lag) => {
      let worst = 0;
      for (let frame = FADE * 2; frame < recorded.length - 4; frame++) {
        const sample = wanted(frame);
        if (sample !== undefined) worst = Math.max(worst, Math.abs(recorded[frame + lag] - sample));
      }
      return worst;
    };
    return Math.min(...[0, 1, 2, 3].map(errorAt));
  }

  beforeAll(async () => {
    client = new Stemhouse({ baseUrl: site.service.url, token: site.service.apiKey });
    const frames = 30 * RATE;
    const high = sine(6_000, frames, RATE, 0.1);
    tonesId = await separated('tones.wav', {
      sampleRate: RATE,
      channels: [sine(1_000, frames, RATE).map((sample, frame) => sample + high[frame])],
    });
    songId = await separated('song.wav', source);
    const { tracks, original } = await previewOf(songId);
    await Promise.all([...tracks, original].map(async (track) => (previews[track.name] = await decodePreview(track))));
  });

  test('plays all stems in step to the sample, with no trace of the joins between fetched stretches', async () => {
    const page = await openMixer(songId, { record: true });
    await seekTo(page, 4);
    // From 4 s to 10 s, over the joins near 4.8 s and 9.6 s.
    const recorded = await recordPlayback(page, 6 * RATE);
    const sum = stemSum().subarray(4 * RATE);
    const error = worstError(recorded, (frame) => sum[frame]);
    expect(error).toBeLessThan(4 * STEP);

    // The measure would notice one stem being a single sample early.
    const vocals = previews.vocals.subarray(4 * RATE);
    expect(worstError(recorded, (frame) => sum[frame] - vocals[frame] + vocals[frame + 1])).toBeGreaterThan(100 * STEP);
    // And the position shown is the position in the uploaded file.
    const fitAt = (shift) =>
      signalToErrorDb([source.channels[0].subarray(4 * RATE + shift, 5 * RATE + shift)], [sum.subarray(0, RATE)]);
    expect(fitAt(0)).toBeGreaterThan(Math.max(fitAt(-1), fitAt(1)));
  });

  test('loops a section without a gap, turn after turn, here on the original', async () => {
    const page = await openMixer(songId, { record: true });
    await seekTo(page, 4);
    await page.keyboard.press('i');
    await seekTo(page, 5);
    await page.keyboard.press('o');
    await page.getByText('Loop 0:04 to 0:05').waitFor();
    await page.keyboard.press('c');
    const recorded = await recordPlayback(page, 3.5 * RATE);
    const wanted = (frame) => {
      const place = 4 * RATE + (frame % RATE);
      const arrived = Math.min(1, (frame % RATE) / FADE);
      return arrived * previews.original[place] + (1 - arrived) * previews.original[place + RATE];
    };
    expect(worstError(recorded, wanted)).toBeLessThan(4 * STEP);
  });

  test('solo, mute, speed and pitch change what is heard, each on its own, under the real security policy', async () => {
    const page = await openMixer(tonesId);
    const strip = await page.getByRole('group', { name: 'bass' }).locator('.strip').boundingBox();
    await page.mouse.move(strip.x + strip.width * 0.11, strip.y + 20);
    await page.mouse.down();
    await page.mouse.move(strip.x + strip.width * 0.91, strip.y + 20, { steps: 3 });
    await page.mouse.up();
    await page.getByText('Loop 0:03 to 0:27').waitFor();

    await button(page, 'Play').click();
    await expectTone(page, 1_000);
    await button(page, 'Mute vocals').click();
    await expectTone(page, 6_000);
    await button(page, 'Solo vocals').click();
    await expectTone(page, 1_000);

    for (let step = 0; step < 5; step++) await page.keyboard.press('u');
    await expectTone(page, 1_000 * 2 ** (5 / 12));
    for (let step = 0; step < 10; step++) await page.keyboard.press('-');
    await button(page, /^Pitch/).click();
    await expectTone(page, 1_000);

    // Song seconds against the audio clock, which a busy machine does not disturb.
    const clocks = () =>
      page.evaluate(() => [
        30 * document.querySelector('.console').style.getPropertyValue('--position'),
        globalThis.analyser.context.currentTime,
      ]);
    await eventually(async () => {
      const [songBefore, audioBefore] = await clocks();
      await sleep(1_500);
      const [songAfter, audioAfter] = await clocks();
      expect((songAfter - songBefore) / (audioAfter - audioBefore)).toBeCloseTo(0.5, 1);
    });
    await expectTone(page, 1_000);

    // After a click, Space still means pause and not "press that button again".
    await page.keyboard.press('Space');
    await button(page, 'Play').waitFor();
    await page.keyboard.press('?');
    await page.getByRole('dialog', { name: 'Keyboard shortcuts' }).waitFor();
    await expectAccessible(page);
  });

  test('fetches only what it is about to play, and renews expired links even when the clock is wrong', async () => {
    site.expectConsoleError(/status of 403/);
    const answers = [];
    const page = await openMixer(tonesId, {
      async prepare(page) {
        await page.addInitScript('{ const { now } = Date; Date.now = () => now() - 600_000; }');
        page.on('response', (response) => {
          const { range } = response.request().headers();
          if (range)
            answers.push({ status: response.status(), url: response.url(), endByte: Number(range.split('-')[1]) });
        });
      },
    });
    await button(page, /^Download Vocals/).waitFor();
    await eventually(async () =>
      expect((await fetch(answers[0].url, { headers: { range: 'bytes=0-0' } })).status).toBe(403),
    );
    // 16,000 bytes a second: half of the song at most.
    expect(Math.max(...answers.map(({ endByte }) => endByte))).toBeLessThan(15 * 16_000);

    await seekTo(page, 21);
    await button(page, 'Play').click();
    await expectTone(page, 1_000);
    expect(answers.map(({ status }) => status)).toContain(403);
    expect((await download(button(page, /^Download Vocals/))).bytes.toString('latin1', 0, 4)).toBe('RIFF');
  });

  describe('of a running job', () => {
    const timer = (page) => page.getByRole('timer').innerText();
    const untilPlayable = (page, time) => page.getByText(new RegExp(`^You can play the first ${time} now`)).waitFor();
    afterEach(() => gate.open());

    test('plays, solos and seeks in what is ready, outlasts a lost attempt, and stops at a cancellation', async () => {
      // A request may be on its way as the job is cancelled.
      site.expectConsoleError(/status of (409.*partial=true|404.*\/partial\/)/);
      await gate.holdAt(0);
      const { job_id: id } = await client.createJob({ asset_id: (await client.getJob(tonesId)).asset_id });
      const page = await openMixer(id, { playLabel: 'Play when ready' });
      const drawn = () => page.getByRole('group', { name: 'vocals' }).locator('.waveform path').getAttribute('d');
      await button(page, 'Play when ready').click();
      await page.getByText('Waiting for the stems').waitFor();
      const blank = await drawn();

      await gate.holdAt(17 * RATE);
      await untilPlayable(page, '0:(0[5-9]|1[0-5])');
      expect(await drawn()).not.toBe(blank);
      await page.keyboard.press('Space');
      await seekTo(page, 25);
      expect(await timer(page)).toMatch(/^0:(0[4-9]|1[0-4]) /);
      await seekTo(page, 1);
      await page.keyboard.press('i');
      await seekTo(page, 3);
      await page.keyboard.press('o');
      await button(page, 'Play').click();
      await expectTone(page, 1_000);
      await button(page, 'Solo other').click();
      await expectTone(page, 6_000);
      await expectAccessible(page);

      await gate.cut();
      await eventually(() => site.sql(`SELECT 1 / count(*) FROM tasks WHERE id = '${id}' AND attempt = 2`));
      await button(page, 'Solo other').click();
      await expectTone(page, 1_000);
      await gate.holdAt(29 * RATE);
      await untilPlayable(page, '0:1[45]');

      await button(page, 'Cancel job').click();
      await button(page, 'Cancel and refund').click();
      await heading(page, 'This job was cancelled').waitFor();
      await eventually(async () => expect(await page.evaluate('analyser.context.state')).toBe('closed'));
    });

    test('plays on to the sample into the rest of the song when the job completes', async () => {
      const path = await writeSong(join(site.directory, 'longer.wav'), { seconds: 21, channels: 1 });
      const { asset_id } = await client.upload(await openAsBlob(path), { filename: 'longer.wav' });
      await gate.holdAt(20.5 * 44_100);
      const { job_id: id } = await client.createJob({ asset_id, config: { stems: 2 } });
      const page = await openMixer(id, { record: true });
      await page.getByText('You can play the first 0:10 now, and the rest when the job completes.').waitFor();
      expect(await button(page, /^(Original|Download)/).count()).toBe(0);
      await seekTo(page, 8);
      // The audio clock stands still while the job completes, so that this happens in mid-play on any machine.
      const recorded = await recordPlayback(page, 3 * RATE, async () => {
        await gate.open();
        await button(page, 'Original').waitFor();
        await button(page, /^Download Vocals/).waitFor();
      });
      const [one, other] = await Promise.all((await previewOf(id)).tracks.map(decodePreview));
      expect(worstError(recorded, (frame) => one[8 * RATE + frame] + other[8 * RATE + frame])).toBeLessThan(4 * STEP);
      await heading(page, 'Your stems are ready').waitFor();
    });
  });

  it('offers a stem file, and for a video the mix on its picture', async () => {
    const video = await writeVideo(join(site.directory, 'gig.mp4'));
    const page = await openMixer((await client.separate(await openAsBlob(video), { filename: 'gig.mp4' })).job_id);
    await page.getByRole('radio', { name: 'Video' }).check();
    const mix = await download(button(page, 'Download this mix'));
    expect([mix.name, await pictureHash(mix.path)]).toEqual(['gig - mix.mp4', await pictureHash(video)]);
    const stemFile = await download(button(page, /^Stem file/));
    expect([stemFile.name, stemFile.bytes.includes('stem{"version":1')]).toEqual(['gig.stem.mp4', true]);
  });
});
