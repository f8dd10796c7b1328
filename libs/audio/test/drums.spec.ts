import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseMidi } from 'midi-file';
import { analyzeDrums, probeMedia, renderDrumPack } from '#audio';
import { drumAnalysisSchema, drumExportOptionsSchema, drumSettingsSchema, replayEdits } from '#domain';
import {
  decodeFile,
  energy,
  peakLevel,
  runFfmpeg,
  signalToErrorDb,
  sine,
  writeAudioFile,
} from '#testing/audio-fixtures';
import { drumLoop } from '#testing/synthetic-drums';
import { drums, noise } from '#testing/synthetic-music';
import { hasTestData, testDataPath } from '#testing/test-data';
import { unzip } from '#testing/zip';
import { labelledRecordings } from '../../../bench/drums/recordings.ts';
import { f1, tallyHits } from '../../../bench/drums/scores.ts';
import { Dice } from '../src/training/dice.ts';
import { Pacer } from '../src/drums/pacing.ts';
import { clusterHits } from '../src/drums/sorting/cluster-hits.ts';
import { useScratchPaths } from './workbench.ts';

const RATE = 44_100;
const FLOAT = ['-c:a', 'pcm_f32le'];
const path = useScratchPaths();
const write = (channels, ffmpegArguments = FLOAT) =>
  writeAudioFile(path('in.wav'), { sampleRate: RATE, channels }, { ffmpegArguments });
const analyze = (drumsPath, settings = {}, request = {}) =>
  analyzeDrums({ drumsPath, settings: drumSettingsSchema.parse(settings), ...request });
const labelsOf = (hits) => hits.map(({ time, label }) => `${Math.round(time * 8)} ${label}`);

let loop, samples, drumsPath, drumsMedia, analysis;

beforeAll(async () => {
  loop = await drumLoop(3);
  [samples] = loop.audio.channels;
  drumsPath = await write([samples]);
  drumsMedia = await probeMedia(drumsPath, { maxDurationSeconds: 9 });
  analysis = await analyze(drumsPath, {}, { drumsMedia });
});

async function render(request = {}, { edits = [], options = {}, of = analysis } = {}) {
  const outputDirectory = request.outputDirectory ?? path();
  const pack = replayEdits(of, edits);
  const { files } = await renderDrumPack({
    ...(!request.drumsPath && { drumsPath, drumsMedia }),
    pack,
    options: drumExportOptionsSchema.parse(options),
    outputDirectory,
    ...request,
  });
  const file = (name) => join(outputDirectory, name);
  const audio = async (name) => (await decodeFile(file(name))).channels;
  return { pack, files, file, audio, manifest: JSON.parse(readFileSync(file('manifest.json'), 'utf8')) };
}

/** The notes of a MIDI file as an independent parser reads them. */
function readNotes(file) {
  const { header, tracks } = parseMidi(readFileSync(file));
  const { microsecondsPerBeat } = tracks[0].find(({ type }) => type === 'setTempo');
  let [tick, controller] = [0, 0];
  const notes = tracks[0].flatMap((event) => {
    tick += event.deltaTime;
    if (event.type === 'controller') controller = event.value;
    const beat = tick / header.ticksPerBeat;
    return event.type === 'noteOn' ? { ...event, controller, beat, time: (beat * microsecondsPerBeat) / 1e6 } : [];
  });
  expect(tracks[0].filter(({ type }) => type === 'noteOff')).toHaveLength(notes.length);
  return { notes, bpm: 60e6 / microsecondsPerBeat };
}

describe('analysis', () => {
  it('finds each hit at its transient, with its class, force and tempo', () => {
    expect(drumAnalysisSchema.parse(JSON.parse(JSON.stringify(analysis)))).toEqual(analysis);
    expect(labelsOf(analysis.hits)).toEqual(labelsOf(loop.hits));
    expect(Math.max(...analysis.hits.map(({ time }, index) => Math.abs(time - loop.hits[index].time)))).toBeLessThan(
      0.003,
    );
    expect(analysis.bpm).toBeCloseTo(120, 0);
    const velocities = analysis.hits.filter(({ label }) => label === 'kick').map(({ velocity }) => velocity);
    const [hard, soft] = [0, 1].map((first) => velocities[first] + velocities[first + 2] + velocities[first + 4]);
    expect(Math.abs(40 * Math.log10(hard / soft) - 6)).toBeLessThan(3);
  });

  it('tells the open hi-hat from the closed, and samples hits that sound alone', () => {
    const pack = replayEdits(analysis, []);
    const noteOf = (hit) => pack.clusters.find(({ id }) => id === hit.cluster).note;
    expect(pack.hits.map(noteOf)).toEqual(
      loop.hits.map(({ voice }) => ({ kick: 36, snare: 38, hihat: 42, openHat: 46 })[voice]),
    );
    for (const { sample } of pack.clusters) {
      const { time } = pack.hits.find(({ id }) => id === sample.hit);
      expect(pack.hits.filter((hit) => hit.time === time)).toHaveLength(1);
    }
  });

  it('keeps a closed hi-hat closed under a snare', async () => {
    const together = samples.map(
      (sample, frame) =>
        sample + (frame % RATE > 0.62 * RATE && frame % RATE < 0.8 * RATE ? samples[frame - RATE / 4] : 0),
    );
    const { hits } = await analyze(await write([together]));
    const clusterAt = (time) => hits.find((hit) => hit.label === 'hihat' && Math.abs(hit.time - time) < 0.01).cluster;
    expect([0.625, 1.625, 2.625].map(clusterAt)).toEqual([0.375, 1.375, 2.375].map(clusterAt));
  });

  it('hears the same at another level, rate and polarity', async () => {
    const channels = [0.02, -0.02].map((gain) => samples.map((sample) => gain * sample));
    const { hits } = await analyze(await write(channels, ['-ar', '48000', '-c:a', 'pcm_s24le']));
    expect(labelsOf(hits)).toEqual(labelsOf(analysis.hits));
  });

  it.each(['quick', 'thorough'])(
    'makes as many clusters as asked in %s mode, and one for each class at least',
    async (mode) => {
      const countFor = async (cluster_count) =>
        (await clusterHits(structuredClone(analysis.hits), { mode, cluster_count }, new Pacer({}, {}))).length;
      expect([await countFor(1), await countFor(7)]).toEqual([3, 7]);
    },
  );

  it('takes DC for no hit, and starts an onset at a dull kick that comes just before its stick', async () => {
    const beat = new Float32Array(2.25 * RATE).fill(0.05);
    const kick = sine(60, 0.1 * RATE, RATE, 0.5).map((sample, frame) => sample * (1 - frame / (0.1 * RATE)));
    drums(120, { seconds: 2, sampleRate: RATE }).forEach((sample, frame) => (beat[RATE / 4 + frame] += sample));
    kick.forEach((sample, frame) => (beat[Math.round(1.73 * RATE) + frame] += sample));
    const { hits } = await analyze(await write([beat]));
    expect([...new Set(hits.map(({ time }) => time))]).toEqual(
      [0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.73, 2].map((time) => expect.closeTo(time, 2)),
    );
  });

  it.each([
    ['snare', noise({ seconds: 0.3, sampleRate: RATE }), 25],
    ['other', Float32Array.of(0.9), 0],
    [expect.not.stringMatching('kick'), sine(1000, 0.02 * RATE), 200],
  ])('hears a single stroke without bass, and no kick in it (%#)', async (label, tone, decay) => {
    const stroke = new Float32Array(RATE / 2);
    stroke.set(
      tone.map((sample, frame) => sample * Math.exp((-decay * frame) / RATE)),
      RATE / 10,
    );
    expect((await analyze(await write([stroke]))).hits).toMatchObject([{ label, time: expect.closeTo(0.1, 3) }]);
  });

  it('reports progress, and in quick mode what it has so far', async () => {
    const twice = new Float32Array(12 * RATE).map((_, frame) => samples[frame % (6 * RATE)]);
    const [fractions, partials] = [[], []];
    const listeners = {
      onProgress: ({ fraction }) => fractions.push(fraction),
      onPartial: (partial) => void partials.push(partial),
    };
    const { hits, timings } = await analyze(await write([twice]), { mode: 'quick' }, listeners);
    expect(fractions).toEqual([...fractions.slice(0, -1).sort((a, b) => a - b), 1]);
    expect(timings.map(({ stage }) => stage)).toEqual(['decode', 'onsets', 'classify', 'cluster']);
    expect(hits).toHaveLength(2 * loop.hits.length);
    expect(partials).toHaveLength(1);
    expect(partials[0].hits.length).toBeGreaterThan(loop.hits.length);
    expect(labelsOf(hits)).toEqual(expect.arrayContaining(labelsOf(partials[0].hits)));
  });

  it('stops when it is aborted', async () => {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === 'onsets' && controller.abort(new Error('Enough'));
    await expect(analyze(drumsPath, {}, { drumsMedia, signal: controller.signal, onProgress })).rejects.toThrow(
      'Enough',
    );
  });

  it.each([
    ['silence', () => new Float32Array(RATE), /silent/],
    ['one frame', () => Float32Array.of(0.5), /No drums/],
    ['a held tone', () => sine(50, RATE), /No drums/],
    ['steady noise', () => noise({ seconds: 1, sampleRate: RATE }), /No drums/],
  ])('finds nothing in %s', async (_, make, reason) => {
    const empty = await analyze(await write([make()]));
    const { manifest, files } = await render({}, { of: empty });
    expect(manifest).toMatchObject({
      empty: true,
      message: expect.stringMatching(reason),
      hits: [],
      clusters: [],
      bpm: null,
    });
    expect(files.map(({ role }) => role)).toEqual(['manifest', 'zip']);
  });

  it('takes a stem far below its song for bleed', async () => {
    const songPath = await write([sine(220, samples.length, RATE, 20)]);
    const source = { drumsMedia, songPath, songMedia: drumsMedia };
    expect(await analyze(drumsPath, {}, source)).toMatchObject({
      hits: [],
      empty_reason: expect.stringMatching(/bleed/),
    });
    expect((await analyze(drumsPath, {}, { ...source, stemGain: 0.002 })).hits).toEqual(analysis.hits);
  });

  (hasTestData ? it : it.skip)('transcribes a real drummer, and finds more as sensitivity rises', async () => {
    const recording = labelledRecordings().find(({ name }) => name === 'hendrix');
    const { hits } = await analyze(recording.path);
    const least = { onsets: 0.96, kick: 0.9, snare: 0.9, hihat: 0.75 };
    for (const kind in least) expect(f1([tallyHits(hits, recording.hits, kind)])).toBeGreaterThan(least[kind]);
    expect((await analyze(recording.path, { sensitivity: 1 })).hits.length).toBeGreaterThan(hits.length);
  });

  (hasTestData ? it : it.skip)('does not take drums under a wash of cymbals for steady noise', async () => {
    const clip = path('wash.wav');
    await runFfmpeg(['-t', '3', '-i', testDataPath('drums/punk.wav'), clip]);
    expect((await analyze(clip)).hits.length).toBeGreaterThan(8);
  });
});

describe('a pack', () => {
  it('has samples that are the source itself between their fades, at its rate and depth', async () => {
    const source = await write([samples, samples], ['-ar', '48000', '-c:a', 'pcm_s24le']);
    const { manifest, file, audio } = await render({ drumsPath: source });
    const [original] = (await decodeFile(source)).channels;
    for (const { sample, file: name } of manifest.clusters) {
      const [clip] = await audio(name);
      const start = Math.round(sample.start_seconds * 48_000);
      expect([clip[0], clip.at(-1), clip.length]).toEqual([0, 0, Math.round(sample.length_seconds * 48_000)]);
      expect(signalToErrorDb([original.subarray(start + 48, start + 2000)], [clip.subarray(48, 2000)])).toBe(Infinity);
    }
    const media = await probeMedia(file(manifest.hits[0].file), { maxDurationSeconds: 9 });
    expect(media).toMatchObject({ sampleRate: 48_000, sampleFormat: 's24', channels: 2 });
  });

  it('has MIDI that, played on its SFZ kit, gives its rebuild', async () => {
    const idAt = (index) => [analysis.hits[index].id];
    // Three clusters of kicks are one more than General MIDI has notes for. Hi-hats, which stop each other, are left out.
    const edits = [
      ...[0, 9].map((index) => ({ type: 'move', hits: idAt(index), to: { new: 'kick' } })),
      { type: 'suppress', hits: analysis.hits.filter(({ label }) => label === 'hihat').map(({ id }) => id) },
    ];
    const { manifest, file, audio } = await render({}, { edits });
    const { notes, bpm } = readNotes(file('drums.mid'));
    expect(bpm).toBeCloseTo(manifest.bpm, 2);
    expect(notes.map(({ channel, velocity }) => [channel, velocity])).toEqual(
      manifest.hits.map(({ velocity }) => [9, velocity]),
    );

    const regions = readFileSync(file('kit.sfz'), 'utf8')
      .match(/<region>.*/g)
      .map((line) => Object.fromEntries(line.split(' ').map((opcode) => opcode.split('='))));
    for (const region of regions) [region.clip] = await audio(region.sample);
    const played = new Float32Array(samples.length);
    for (const [index, { noteNumber, controller, velocity, time }] of notes.entries()) {
      const matching = regions.filter(({ key, locc80 = controller }) => +key === noteNumber && +locc80 === controller);
      expect(matching).toHaveLength(1);
      expect(Math.abs(time - manifest.hits[index].time)).toBeLessThan(0.0003);
      const gain = 10 ** (matching[0].volume / 20) * (velocity / 127) ** 2;
      const start = Math.round((manifest.hits[index].time - 0.001) * RATE);
      matching[0].clip.forEach((sample, frame) => (played[start + frame] += gain * sample));
    }
    const rebuild = await audio('rebuild.wav');
    const headroom = Math.sqrt(energy(rebuild) / energy([played]));
    expect(signalToErrorDb(rebuild, [played.map((sample) => sample * headroom)])).toBeGreaterThan(50);
    expect(Math.abs(10 * Math.log10(energy(rebuild) / energy([samples])))).toBeLessThan(2);
  });

  it('holds only the selected samples and quantised MIDI if asked, in place of an earlier pack', async () => {
    const outputDirectory = path();
    mkdirSync(join(outputDirectory, 'hits'), { recursive: true });
    for (const name of ['hits/0001-kick-1.wav', 'hits/mine.wav', 'rebuild.wav'])
      writeFileSync(join(outputDirectory, name), '');
    const { file } = await render({ outputDirectory }, { options: { selected_only: true, quantize: '1/16' } });
    expect(Object.keys(await unzip(readFileSync(file('pack.zip'))))).toEqual([
      ...['kick-1', 'snare-1', 'hihat-1', 'hihat-2'].map((name) => `samples/${name}.wav`),
      ...['drums.mid', 'kit.sfz', 'manifest.json'],
    ]);
    expect([readdirSync(file('hits')), existsSync(file('rebuild.wav'))]).toEqual([['mine.wav'], false]);
    expect(readNotes(file('drums.mid')).notes.map(({ beat }) => beat)).toEqual(loop.hits.map(({ time }) => 2 * time));
  });

  it('puts the rebuild into the song in place of the stem', async () => {
    const band = sine(220, samples.length, RATE, 0.1);
    const songPath = await write([band.map((sample, frame) => sample + 2 * samples[frame])]);
    const { audio } = await render({ songPath, stemGain: 0.5 });
    const [rebuild] = await audio('rebuild.wav');
    const expected = band.map((sample, frame) => sample + 2 * rebuild[frame]);
    expect(signalToErrorDb([expected], await audio('rebuild-in-song.wav'))).toBeGreaterThan(90);
  });

  it('averages hiss out of an alternate and keeps the drum', async () => {
    const dice = new Dice(3);
    const hissing = await write([samples.map((sample) => sample + dice.bell(0.01))]);
    const edits = [{ type: 'use_alternate', cluster: 1, value: true }];
    const { audio, file } = await render({ drumsPath: hissing }, { edits, options: { selected_only: true } });
    const [[plain], [alternate]] = [await audio('samples/kick-1.wav'), await audio('alternates/kick-1.wav')];
    const hissOf = (clip) => energy([clip.subarray(4001, 7001).map((sample, frame) => sample - clip[4000 + frame])]);
    expect(10 * Math.log10(hissOf(plain) / hissOf(alternate))).toBeGreaterThan(5);
    expect(Math.abs(20 * Math.log10(peakLevel([alternate]) / peakLevel([plain])))).toBeLessThan(3);
    expect(readFileSync(file('kit.sfz'), 'utf8')).toContain('sample=alternates/kick-1.wav');
  });

  it('leaves the folder as it was when aborted', async () => {
    const [outputDirectory, controller] = [path(), new AbortController()];
    mkdirSync(outputDirectory);
    writeFileSync(join(outputDirectory, 'manifest.json'), 'Earlier');
    const onProgress = ({ stage }) => stage === 'hits' && controller.abort(new Error('Enough'));
    await expect(render({ outputDirectory, signal: controller.signal, onProgress })).rejects.toThrow('Enough');
    expect(readdirSync(outputDirectory)).toEqual(['manifest.json']);
  });
});
