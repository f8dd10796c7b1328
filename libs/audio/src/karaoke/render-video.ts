import { writeFile } from 'node:fs/promises';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { findFirstPicture, offsetBy } from '../input/picture-time.ts';
import type { MediaInfo } from '../input/probe-media.ts';
import { type OutputFile, throwEncodeFailure } from '../output/encoding.ts';
import { assertWritten } from '../output/ffmpeg-encoder.ts';
import { EVEN_SIDES, H264 } from '../output/video-writer.ts';
import { finishMp4File } from '../tags/mp4-file.ts';
import { mp4UserData } from '../tags/mp4-items.ts';
import { IDLE_PACKET, isGraphicsPacket, PACKET_BYTES, PACKETS_PER_SECOND } from './graphics/cdg-packets.ts';

type SourcePicture = NonNullable<MediaInfo['video']>;

export interface VideoRendering {
  sourcePath: string;
  picture: SourcePicture | Uint8Array;
  /** AAC in a file of our own. Without it, the source's track is copied. */
  audioPath: string | undefined;
  audioTrack: number;
  durationSeconds: number;
  output: OutputFile;
  signal: AbortSignal;
  onProgress: (fraction: number) => void;
}

const FRAMES_PER_SECOND = 30;
/** At twice the size, each pixel of the graphics has a colour sample to itself. */
const GRAPHICS_FILTER = `fps=${FRAMES_PER_SECOND},format=rgb24,scale=600:432:flags=neighbor,setsar=1`;

/** ffmpeg gives a frame only for a packet that holds a command, so its video would start late and end early. */
function withSteadyFrames(graphics: Uint8Array, durationSeconds: number): Uint8Array {
  const step = (PACKETS_PER_SECOND / FRAMES_PER_SECOND) * PACKET_BYTES;
  const steady = new Uint8Array(Math.ceil(durationSeconds * FRAMES_PER_SECOND + 1) * step);
  steady.set(graphics.subarray(0, steady.length));
  for (let at = 0; at < steady.length; at += step) if (!isGraphicsPacket(steady, at)) steady.set(IDLE_PACKET, at);
  return steady;
}

/** Writes an MP4. It leaves working files beside the output, which must be in a scratch folder. */
export async function renderVideo(rendering: VideoRendering): Promise<void> {
  const { picture, audioPath, durationSeconds, output, signal } = rendering;
  const inputs: string[][] = [];
  /** Returns its number. The source is input 0. */
  const addInput = (format: string, path: string, ...options: string[]): number =>
    inputs.push([...options, '-f', format, '-i', `file:${path}`]);

  const settings = ['-map_metadata:g', '-1', '-map_chapters', '-1'];
  let audioDelaySeconds = 0;
  let inputOptions: string[] = [];
  if (picture instanceof Uint8Array) {
    await writeFile(`${output.path}.cdg`, withSteadyFrames(picture, durationSeconds)).catch(throwEncodeFailure);
    settings.push('-map', `${addInput('cdg', `${output.path}.cdg`)}:v`, '-vf', GRAPHICS_FILTER, ...H264);
    settings.push('-t', durationSeconds.toFixed(6));
  } else {
    const encoding = picture.codec === 'h264' ? ['-c:v', 'copy'] : [...EVEN_SIDES, ...H264];
    settings.push('-map', `0:${picture.streamIndex}`, ...encoding);
    if (audioPath !== undefined) {
      // Whichever starts first starts at 0.
      const first = await findFirstPicture(rendering.sourcePath, picture.streamIndex, signal);
      inputOptions = offsetBy(Math.max(0, picture.startSeconds) - first.seconds);
      audioDelaySeconds = Math.max(0, -picture.startSeconds);
    }
  }
  const audio = audioPath === undefined ? 0 : addInput('mov', audioPath, '-itsoffset', audioDelaySeconds.toFixed(6));
  const track = audioPath === undefined ? rendering.audioTrack - 1 : 0;
  settings.push('-map', `${audio}:a:${track}`, '-c:a', 'copy', '-max_muxing_queue_size', '9999');

  await using ffmpeg = await FfmpegProcess.start(
    [...inputs.flat(), ...settings, '-progress', 'pipe:1', '-f', 'mp4', '-y', `file:${output.path}`],
    { untrustedInput: rendering.sourcePath, inputOptions, signal },
  );
  for await (const report of ffmpeg.output) {
    const microseconds = /out_time_ms=(\d+)/.exec(String(report))?.[1];
    if (microseconds) rendering.onProgress(Math.min(Number(microseconds) / 1e6 / durationSeconds, 1));
  }
  const exit = await ffmpeg.exit;
  signal.throwIfAborted();
  assertWritten(exit);
  await finishMp4File(output.path, { userData: mp4UserData(output.tags), signal }).catch(throwEncodeFailure);
}
