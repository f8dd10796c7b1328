import { type AudioBlock, type AudioStream, frameCount } from './audio-block.ts';
import { FrameWindow } from './frame-window.ts';

interface Link {
  next?: Promise<{ block: AudioBlock; link: Link } | undefined>;
}

/**
 * Lets several readers each have the whole stream, errors included. A block is held until the slowest has passed it,
 * and none may change it. The caller closes the source.
 */
export function tee(source: AsyncIterator<AudioBlock>, readers: number): AudioStream[] {
  const positions = new Array<Link>(readers).fill({});
  const pull = async (): NonNullable<Link['next']> => {
    const next = await source.next();
    return next.done ? undefined : { block: next.value, link: {} };
  };
  // It takes no link as an argument, which would keep the chain alive from its first block on.
  async function* read(reader: number): AudioStream {
    for (;;) {
      const next = await (positions[reader]!.next ??= pull());
      if (!next) return;
      positions[reader] = next.link;
      yield next.block;
    }
  }
  return [...positions.keys()].map((reader) => read(reader));
}

/** Equally long streams side by side: each block has the channels of one stream after another. */
export async function* zip(streams: AudioStream[]): AsyncGenerator<AudioBlock> {
  const sources = streams.map((stream) => stream[Symbol.asyncIterator]());
  let held: AudioBlock[] = streams.map(() => []);
  try {
    for (;;) {
      held = await Promise.all(
        held.map(async (block, index) => {
          const next = frameCount(block) > 0 ? { value: block, done: false } : await sources[index]!.next();
          return next.done ? [] : next.value;
        }),
      );
      const frames = Math.min(...held.map(frameCount));
      if (frames === 0) break;
      yield held.flatMap((block) => block.map((samples) => samples.subarray(0, frames)));
      held = held.map((block) => block.map((samples) => samples.subarray(frames)));
    }
    if (held.some((block) => frameCount(block) > 0)) throw new Error('Streams of unequal length were joined.');
  } finally {
    await Promise.allSettled(sources.map(async (source) => source.return?.()));
  }
}

export interface Pieces {
  channels: number;
  /** The stream's length. */
  frames: number;
  pieceFrames: number;
  contextFrames: number;
}

/**
 * Cuts a stream into pieces, each a copy with `contextFrames` of its neighbours, or of silence, at both ends. `crop`
 * takes that context and any padding after the stream's end off again.
 */
export async function* piecesWithContext(
  stream: AudioStream,
  { channels, frames, pieceFrames, contextFrames }: Pieces,
): AsyncGenerator<{ piece: AudioBlock; crop: (block: AudioBlock) => AudioBlock }> {
  const source = stream[Symbol.asyncIterator]();
  const window = new FrameWindow(channels);
  try {
    for (let start = 0; start < frames; start += pieceFrames) {
      await window.fillTo(start + pieceFrames + contextFrames, source);
      window.discardBefore(start - contextFrames);
      const end = contextFrames + Math.min(pieceFrames, frames - start);
      yield {
        piece: window.read(start - contextFrames, pieceFrames + 2 * contextFrames),
        crop: (block) => block.map((samples) => samples.subarray(contextFrames, end)),
      };
    }
  } finally {
    await source.return?.();
  }
}
