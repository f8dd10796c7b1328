import { type KitVoice, type PackCluster, playKitInto } from '#domain';
import { describeError } from '#ui';
import type { EditSession } from '../review/edit-session.ts';
import type { PackAudio } from './pack-audio.ts';
import { type Channels, mixInto, silence } from './pcm.ts';

export type Source = 'song' | 'drums' | 'rebuild' | 'rebuild_in_song';

export interface PlayerState {
  playing: boolean;
  source: Source;
  /** Where playback started, or stands while it is paused. */
  cursorSeconds: number;
}

/** An edit is heard from the next block that is mixed, so both are short. */
const BLOCK_SECONDS = 0.1;
const SCHEDULED_SECONDS = 0.4;
const FETCHED_SECONDS = 5;
const START_DELAY_SECONDS = 0.03;
const RELEASE_SECONDS = 0.002;

interface Run {
  output: GainNode;
  /** The context's frame at which the recording's first one would sound. */
  originFrame: number | undefined;
  /** What lies between these frames of the recording has been scheduled without a gap. */
  fromFrame: number;
  nextFrame: number;
}

/**
 * Plays hits, and the whole recording in any of its versions. The context runs at the recording's own rate and every
 * block starts on a whole frame, so what is heard is the stored samples.
 */
export class PackPlayer {
  readonly #audio: PackAudio;
  readonly #session: EditSession;
  readonly #listeners = new Set<() => void>();
  #state: PlayerState = { playing: false, source: 'drums', cursorSeconds: 0 };
  #context: AudioContext | undefined;
  #run: Run | undefined;
  readonly #sounding = new Map<string | number, { output?: GainNode }>();

  constructor(audio: PackAudio, session: EditSession) {
    this.#audio = audio;
    this.#session = session;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly state = (): PlayerState => this.#state;

  get positionSeconds(): number {
    const [run, context] = [this.#run, this.#context];
    if (!context || run?.originFrame === undefined) return this.#state.cursorSeconds;
    const frame = context.currentTime * context.sampleRate - run.originFrame;
    return Math.min(Math.max(frame, run.fromFrame), run.nextFrame) / context.sampleRate;
  }

  /** Cuts off the last sound of the same voice, as a drum machine's pad does. */
  strike(voice: string | number, sound: Promise<Channels>): void {
    const context = this.#wake();
    this.#release(this.#sounding.get(voice)?.output);
    const turn: { output?: GainNode } = {};
    this.#sounding.set(voice, turn);
    sound.then(
      (audio) => {
        if (this.#sounding.get(voice) !== turn) return;
        turn.output = this.#newOutput(context);
        this.#schedule(audio, turn.output, 0);
      },
      (error: unknown) => this.#session.say(describeError(error)),
    );
  }

  sampleOf(cluster: PackCluster): Promise<Channels> {
    if (!cluster.sample) return Promise.resolve(silence(1, 1));
    return cluster.sample.use_alternate
      ? this.#audio.alternate(cluster, this.#session)
      : this.#audio.cut(cluster.sample);
  }

  toggle(): void {
    const isAtEnd = this.positionSeconds >= this.#audio.durationSeconds;
    this.#restart({ playing: !this.#state.playing, cursorSeconds: isAtEnd ? 0 : this.positionSeconds });
  }

  seek(seconds: number): void {
    this.#restart({ cursorSeconds: Math.min(Math.max(0, seconds), this.#audio.durationSeconds) });
  }

  listenTo(source: Source): void {
    this.#restart({ source, cursorSeconds: this.positionSeconds });
  }

  /** The player can be used again afterwards. */
  close(): void {
    this.#restart({ playing: false, cursorSeconds: this.positionSeconds });
    this.#sounding.clear();
    void this.#context?.close();
    this.#context = undefined;
  }

  #restart(change: Partial<PlayerState>): void {
    this.#release(this.#run?.output);
    this.#run = undefined;
    this.#state = { ...this.#state, ...change };
    if (this.#state.playing) {
      const context = this.#wake();
      const fromFrame = this.#audio.frameAt(this.#state.cursorSeconds);
      const run = { output: this.#newOutput(context), originFrame: undefined, fromFrame, nextFrame: fromFrame };
      this.#run = run;
      this.#play(run, context).catch((error: unknown) => {
        if (this.#run !== run) return;
        this.toggle();
        this.#session.say(describeError(error));
      });
    }
    for (const listener of this.#listeners) listener();
  }

  async #play(run: Run, context: AudioContext): Promise<void> {
    const audio = this.#audio;
    const now = (): number => audio.frameAt(context.currentTime);
    const framesAhead = (): number => (run.originFrame === undefined ? 0 : run.originFrame + run.nextFrame - now());
    while (this.#run === run) {
      const frames = Math.min(audio.frameAt(BLOCK_SECONDS), audio.layout.frames - run.nextFrame);
      if (frames <= 0 && framesAhead() <= 0) {
        this.#restart({ playing: false, cursorSeconds: 0 });
      } else if (frames <= 0 || framesAhead() > audio.frameAt(SCHEDULED_SECONDS)) {
        await new Promise((resolve) => setTimeout(resolve, (BLOCK_SECONDS * 1000) / 2));
      } else {
        const block = await this.#mix(run.nextFrame, frames);
        if (this.#run !== run) return;
        // At the start, and after a wait for the network, the clock is set anew.
        if (run.originFrame === undefined || framesAhead() <= 0) {
          run.originFrame = now() + audio.frameAt(START_DELAY_SECONDS) - run.nextFrame;
          run.fromFrame = run.nextFrame;
        }
        this.#schedule(block, run.output, (run.originFrame + run.nextFrame) / context.sampleRate);
        run.nextFrame += frames;
      }
    }
  }

  async #mix(startFrame: number, frames: number): Promise<Channels> {
    const audio = this.#audio;
    const { sample_rate: sampleRate, stem_gain, drums } = audio.layout;
    const stemInSong = 1 / stem_gain;
    const gains = {
      song: { song: 1, drums: 0, kit: 0 },
      drums: { song: 0, drums: stemInSong, kit: 0 },
      rebuild: { song: 0, drums: 0, kit: stemInSong },
      rebuild_in_song: { song: 1, drums: -stemInSong, kit: stemInSong },
    }[this.#state.source];

    const block = silence(drums.channels, frames);
    for (const track of (['song', 'drums'] as const).filter((name) => gains[name] !== 0)) {
      audio.prefetch(track, startFrame / sampleRate, startFrame / sampleRate + FETCHED_SECONDS);
      mixInto(block, await audio.read(track, startFrame, frames), 0, gains[track]);
    }
    if (gains.kit !== 0) {
      const { hits, clusters } = this.#session.state().kit;
      const voices = new Map<number, KitVoice>();
      const load = async (cluster: PackCluster): Promise<void> => {
        if (cluster.sample) voices.set(cluster.id, { sample: cluster.sample, audio: await this.sampleOf(cluster) });
      };
      await Promise.all(clusters.map(load));
      playKitInto(block, { startFrame, sampleRate, gain: gains.kit }, hits, voices);
    }
    return block;
  }

  /** Browsers start audio only from a click or a key, so this must be reached before anything is awaited. */
  #wake(): AudioContext {
    this.#context ??= new AudioContext({ sampleRate: this.#audio.layout.sample_rate });
    void this.#context.resume();
    return this.#context;
  }

  #newOutput(context: AudioContext): GainNode {
    const output = context.createGain();
    output.connect(context.destination);
    return output;
  }

  #schedule(audio: Channels, output: GainNode, atSeconds: number): void {
    const { context } = output;
    const buffer = context.createBuffer(audio.length, audio[0]?.length ?? 1, context.sampleRate);
    audio.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(output);
    source.start(atSeconds);
  }

  #release(output: GainNode | undefined): void {
    output?.gain.setTargetAtTime(0, output.context.currentTime, RELEASE_SECONDS);
  }
}
