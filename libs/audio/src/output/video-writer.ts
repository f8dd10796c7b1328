import { noVideo, StemhouseError } from '#domain';
import { FfmpegProcess } from '../ffmpeg/ffmpeg-process.ts';
import { findFirstPicture, offsetBy } from '../input/picture-time.ts';
import type { MediaInfo } from '../input/probe-media.ts';
import { finishMp4File } from '../tags/mp4-file.ts';
import { mp4UserData } from '../tags/mp4-items.ts';
import { timecodeAfter } from '../tags/timecode.ts';
import { type OutputFile, throwEncodeFailure } from './encoding.ts';
import { assertWritten } from './ffmpeg-encoder.ts';

export const H264 = '-c:v libx264 -preset veryfast -crf 20 -pix_fmt yuv420p'.split(' ');
/** H.264 needs even sides. */
export const EVEN_SIDES = ['-vf', 'pad=ceil(iw/2)*2:ceil(ih/2)*2'];

/** Left alone, an encoder moves each picture to the grid of a guessed frame rate. */
const OWN_TIMES = ['-vsync', 'vfr', '-enc_time_base', '1:90000'];
const FITS_MP4 = new Set(['h264', 'hevc', 'av1', 'vp9', 'mpeg4', 'mpeg2video', 'mpeg1video', 'mjpeg']);
/** These have no index, so a seek lands between key frames, and has to start early enough to pass one. */
const SEEK_LEAD_SECONDS = new Map([
  ['mpegts', 12],
  ['mpeg', 12],
]);
const ROUNDING_SECONDS = 1e-6;

/** Where the picture comes from, placed on the new video's timeline. */
interface Picture {
  path: string;
  inputOptions: string[];
  streamIndex: number;
  /** Undefined if it has to be encoded. */
  copying: string[] | undefined;
}

interface Plan {
  /** Of the input's picture. */
  codec: string;
  soundDelaySeconds: number;
  /** Output options. */
  settings: string[];
}

interface Callbacks {
  signal?: AbortSignal | undefined;
  warn?: (warning: string) => void;
}

/**
 * When the input's first picture comes in the new video: at the wanted time or a moment later, and the sound then waits
 * as long. AVI and MXF can be moved only by whole pictures, and no picture is cut for sound that merely starts late.
 */
function placePicture(wantedSeconds: number, mayCut: boolean, tickSeconds: number): number {
  const onTick = Math.ceil((wantedSeconds - ROUNDING_SECONDS) / tickSeconds) * tickSeconds;
  return mayCut ? onTick : Math.max(onTick, 0);
}

/** Writes a file's picture again with other sound. */
export class VideoWriter {
  #picture: Picture;
  readonly #plan: Plan;
  readonly #callbacks: Callbacks;

  /** Throws if the file, or the stretch of it that was probed, has no moving picture. */
  static async open(path: string, media: MediaInfo, callbacks: Callbacks): Promise<VideoWriter> {
    const { video, isStretch } = media;
    if (!video) throw noVideo();
    const { streamIndex, codec } = video;
    if (media.timeline.hasReset) callbacks.warn?.('The picture may be out of step after the jump in the timestamps.');
    const {
      seconds: firstPictureAt,
      tickSeconds,
      timecode,
    } = await findFirstPicture(path, streamIndex, callbacks.signal);
    const startSeconds = placePicture(video.startSeconds, media.startFrame > 0, tickSeconds);
    const soundDelaySeconds = Math.max(startSeconds - video.startSeconds, 0);
    const zeroAt = firstPictureAt - startSeconds;
    const seekTo = zeroAt - (SEEK_LEAD_SECONDS.get(media.container) ?? 0);
    const inputOptions =
      seekTo > firstPictureAt ? ['-ss', seekTo.toFixed(6), ...offsetBy(seekTo - zeroAt)] : offsetBy(-zeroAt);
    // Apple's players take HEVC only under this tag.
    const copying = FITS_MP4.has(codec) ? ['-c:v', 'copy', ...(codec === 'hevc' ? ['-tag:v', 'hvc1'] : [])] : undefined;

    const settings = [
      ...(isStretch ? ['-t', (soundDelaySeconds + media.durationSeconds).toFixed(6)] : []),
      ...(timecode ? ['-timecode', timecodeAfter(timecode, Math.max(-startSeconds, 0))] : []),
    ];
    // AVI and MPEG program streams leave out the times of some pictures.
    const picture = { path, inputOptions: ['-fflags', '+genpts', ...inputOptions], streamIndex, copying };
    return new VideoWriter(picture, { codec, soundDelaySeconds, settings }, callbacks);
  }

  private constructor(picture: Picture, plan: Plan, callbacks: Callbacks) {
    this.#picture = picture;
    this.#plan = plan;
    this.#callbacks = callbacks;
  }

  /** `soundPath` is an M4A file of our own. The output must stay where it is until the last video has been written. */
  async write(soundPath: string, { path, tags }: OutputFile): Promise<void> {
    const { copying } = this.#picture;
    if (!copying || !(await this.#mux(copying, soundPath, path))) {
      if (!(await this.#mux([...EVEN_SIDES, ...H264, ...OWN_TIMES], soundPath, path))) {
        throw new StemhouseError(
          'unsupported_media',
          `The ${this.#plan.codec} picture can be neither copied nor decoded.`,
        );
      }
      this.#callbacks.warn?.(
        `The ${this.#plan.codec} picture cannot be copied into MP4, so it is encoded again as H.264.`,
      );
      // Further videos copy this one's.
      this.#picture = { path, inputOptions: ['-copyts'], streamIndex: 0, copying: ['-c:v', 'copy'] };
    }
    await finishMp4File(path, { userData: mp4UserData(tags), signal: this.#callbacks.signal }).catch(
      throwEncodeFailure,
    );
  }

  /** False if ffmpeg could not do this to the picture. */
  async #mux(pictureCodec: string[], soundPath: string, path: string): Promise<boolean> {
    const { signal } = this.#callbacks;
    const { path: untrustedInput, inputOptions, streamIndex } = this.#picture;
    await using ffmpeg = await FfmpegProcess.start(
      [
        ...offsetBy(this.#plan.soundDelaySeconds),
        ...['-f', 'mov', '-i', `file:${soundPath}`, '-map', `0:${streamIndex}`, '-map', '1:a'],
        ...[...pictureCodec, '-c:a', 'copy', '-map_metadata', '-1', '-map_chapters', '-1', ...this.#plan.settings],
        // Old versions call VP9 and AV1 in MP4 experimental.
        ...['-strict', 'experimental', '-max_muxing_queue_size', '999999', '-progress', 'pipe:1'],
        ...['-f', 'mp4', '-y', `file:${path}`],
      ],
      { untrustedInput, inputOptions, signal },
    );
    // Its reports only show the watchdog that it is alive.
    ffmpeg.output.resume();
    const exit = await ffmpeg.exit;
    signal?.throwIfAborted();
    if (exit.code && !/No space left|quota exceeded|Permission denied/.test(exit.log)) return false;
    assertWritten(exit);
    return true;
  }
}
