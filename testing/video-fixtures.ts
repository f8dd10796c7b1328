import { runFfmpeg } from './audio-fixtures.ts';

/** The picture turns white, and a tone starts, this long after the first picture. */
export const CLAP_SECONDS = 2;

interface VideoOptions {
  /** Output options for ffmpeg. */
  encoding?: string;
  /** How much later than the picture the sound starts. Negative if it starts first. */
  soundDelay?: number;
}

/** Three seconds at 25 frames a second, with key frames 1.2 s apart. */
export async function writeVideo(path: string, options: VideoOptions = {}): Promise<string> {
  const { encoding = '-c:v libx264 -c:a aac', soundDelay = 0 } = options;
  const picture = `color=black:s=96x64:r=25:d=3,drawbox=c=white:t=99:enable='gte(t,${CLAP_SECONDS})'`;
  const sound = `aevalsrc='gte(t,${CLAP_SECONDS - soundDelay})*cos(1500*PI*t)/2':s=48000:d=${3 - soundDelay}`;
  await runFfmpeg([
    ...['-itsoffset', String(Math.max(-soundDelay, 0)), '-f', 'lavfi', '-i', picture],
    ...['-itsoffset', String(Math.max(soundDelay, 0)), '-f', 'lavfi', '-i', sound],
    ...['-vsync', 'vfr', '-g', '30', '-sc_threshold', '1000000000', ...encoding.split(' '), `file:${path}`],
  ]);
  return path;
}

/** When a player shows the first white picture, and when it plays the first loud sample. */
export async function clapTimes(path: string): Promise<{ picture: number; sound: number }> {
  const { stdout, stderr } = await runFfmpeg([
    ...['-copyts', '-i', `file:${path}`, '-map', '0:v:0', '-vf', 'showinfo', '-f', 'null', '-'],
    ...[
      '-map',
      '0:a:0',
      '-af',
      'aresample=48000:async=1:min_hard_comp=0.001:first_pts=0',
      '-ac',
      '1',
      '-f',
      'f32le',
      'pipe:1',
    ],
  ]);
  const pictures = [...stderr.matchAll(/pts_time:(\S+).* mean:\[(\d+)/g)];
  const samples = new Float32Array(Uint8Array.from(stdout).buffer);
  const peak = samples.reduce((highest, sample) => Math.max(highest, sample), 0);
  return {
    picture: Number(pictures.find(([, , mean]) => Number(mean) > 128)?.[1]),
    sound: samples.findIndex((sample) => Math.abs(sample) > peak / 2) / 48_000,
  };
}

/** A hash of the picture's packets, which only a copy keeps. */
export async function pictureHash(path: string): Promise<string> {
  return String((await runFfmpeg(['-i', `file:${path}`, '-map', '0:v:0', '-c', 'copy', '-f', 'md5', 'pipe:1'])).stdout);
}
