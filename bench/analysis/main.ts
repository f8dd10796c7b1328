// Scores tempo and key on labelled clips and measures what the analysis costs.
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { analyzeFile, MusicAnalyzer, type TempoAndKey } from '#audio';
import { decodeFile, runFfmpeg } from '#testing/audio-fixtures';
import { beginBenchmark, checkTarget, rounded, writeSongAsWav } from '../engine/support.ts';
import { type Clip, gtzanClips, tempoClips } from './labelled-clips.ts';
import { keyScore, METRICAL_FACTORS, tempoMatches, transposeKey } from './scores.ts';

const BLOCK_FRAMES = 32_768;
/** 3% of the 20 s or so that separating the same song takes on two cores. */
const MAX_CPU_SECONDS = 0.6;

const { values: flags } = parseArgs({
  options: { gtzan: { type: 'string' }, shifted: { type: 'boolean' }, verbose: { type: 'boolean' } },
});
const folder = beginBenchmark();
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The song's blocks are fed `repeats` times over. It is decoded beforehand, as a job decodes it anyway. */
async function measureCost(repeats: number): Promise<number> {
  const { channels, sampleRate } = await decodeFile(await writeSongAsWav(join(folder, 'song.wav')));
  const frames = channels[0]!.length;
  const blocks = Array.from({ length: Math.ceil(frames / BLOCK_FRAMES) }, (_, index) =>
    channels.map((samples) => samples.slice(index * BLOCK_FRAMES, (index + 1) * BLOCK_FRAMES)),
  );
  const before = process.cpuUsage();
  const analyzer = await MusicAnalyzer.create(sampleRate);
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const block of blocks) analyzer.push(block);
  }
  analyzer.finish();
  const { user, system } = process.cpuUsage(before);
  const cpuSeconds = (user + system) / 1e6;
  console.log(`${Math.round((repeats * frames) / sampleRate)} s of audio: ${rounded(cpuSeconds)} s of CPU`);
  return cpuSeconds;
}

/** Played faster or slower, as a tape would be, which moves the tempo and the key together. */
async function shiftedCopy(clip: Clip, semitones: number): Promise<Clip> {
  const speed = 2 ** (semitones / 12);
  const path = join(folder, basename(clip.path) + '.wav');
  await runFfmpeg(['-i', clip.path, '-af', `aresample=22050,asetrate=${Math.round(22_050 * speed)}`, path]);
  return { path, bpm: clip.bpm * speed, key: clip.key && transposeKey(clip.key, Math.round(semitones)) };
}

async function score(clips: Clip[], semitones: number): Promise<{ tempo: number; anyLevel: number; key: number }> {
  const results: { clip: Clip; found: TempoAndKey }[] = [];
  for (const original of clips) {
    const clip = semitones === 0 ? original : await shiftedCopy(original, semitones);
    const found = await analyzeFile(clip.path);
    results.push({ clip, found });
    if (flags.verbose) console.log(basename(clip.path), rounded(clip.bpm, 1), found.bpm, clip.key, '|', found.key);
  }
  const tempoShare = (factors?: number[]): number =>
    mean(results.map(({ clip, found }) => Number(tempoMatches(found.bpm, clip.bpm, factors))));
  const keyScores = (mode: string): number[] =>
    results.flatMap(({ clip, found }) => (clip.key?.endsWith(mode) ? [keyScore(found.key, clip.key)] : []));
  const [major, minor] = [keyScores('major'), keyScores('minor')];
  const scores = { tempo: tempoShare(), anyLevel: tempoShare(METRICAL_FACTORS), key: mean([...major, ...minor]) };

  console.log(`Shifted by ${semitones} semitones`);
  console.log(`  tempo, ${clips.length} clips: ${scores.tempo.toFixed(3)}, at any level ${scores.anyLevel.toFixed(3)}`);
  if (flags.gtzan) {
    const byMode = `${major.length} major ${mean(major).toFixed(3)}, ${minor.length} minor ${mean(minor).toFixed(3)}`;
    console.log(`  key: ${scores.key.toFixed(3)} (${byMode})`);
  }
  return scores;
}

const cpuSeconds = await measureCost(1);
await measureCost(27);
const clips = [...tempoClips(), ...(flags.gtzan ? gtzanClips(flags.gtzan) : [])];
const scores = await score(clips, 0);
if (flags.shifted) for (const semitones of [-2, 2.2]) await score(clips, semitones);

checkTarget(`the song costs at most ${MAX_CPU_SECONDS} s of CPU`, cpuSeconds <= MAX_CPU_SECONDS);
if (flags.gtzan) {
  checkTarget('tempo within 4% on 70% of the clips', scores.tempo >= 0.7);
  checkTarget('and on 90% allowing double, half, triple and third', scores.anyLevel >= 0.9);
  checkTarget('a MIREX-weighted key score of 0.65', scores.key >= 0.65);
} else {
  console.log('Give --gtzan FOLDER to score keys and check the accuracy targets.');
}
