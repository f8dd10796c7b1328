import { open } from 'node:fs/promises';
import { riffChunk } from '../tags/bytes.ts';
import { wavTagChunks } from '../tags/tag-file.ts';
import {
  type Encoder,
  type Encoding,
  finalTags,
  type OutputFile,
  SAMPLE_BITS,
  throwEncodeFailure,
} from './encoding.ts';

const FORMAT_PCM = 1;
const FORMAT_FLOAT = 3;
const MAX_RIFF_SIZE = 0xffff_ffff;

function chunkStart(id: string, size: number): Buffer {
  const bytes = Buffer.alloc(8, id);
  bytes.writeUInt32LE(size, 4);
  return bytes;
}

const frameBytes = (encoding: Encoding): number => (encoding.channels * SAMPLE_BITS[encoding.sampleFormat]) / 8;

/** Everything before the samples: the plain 44-byte form for integers with no `chunks`, and RF64 past 4 GiB. */
export function wavHeader(
  encoding: Encoding,
  frames: number,
  trailerBytes: number,
  chunks: Buffer = Buffer.alloc(0),
): Buffer {
  const { sampleRate, channels, sampleFormat } = encoding;
  const isFloat = sampleFormat === 'f32';
  const fields = Buffer.alloc(isFloat ? 18 : 16);
  fields.writeUInt16LE(isFloat ? FORMAT_FLOAT : FORMAT_PCM, 0);
  fields.writeUInt16LE(channels, 2);
  fields.writeUInt32LE(sampleRate, 4);
  fields.writeUInt32LE(sampleRate * frameBytes(encoding), 8);
  fields.writeUInt16LE(frameBytes(encoding), 12);
  fields.writeUInt16LE(SAMPLE_BITS[sampleFormat], 14);
  const format = Buffer.concat([riffChunk('fmt ', fields), chunks]);

  const wave = Buffer.from('WAVE');
  const dataBytes = frames * frameBytes(encoding);
  const riffBytes = wave.length + format.length + 8 + dataBytes + trailerBytes;
  if (riffBytes < MAX_RIFF_SIZE) {
    return Buffer.concat([chunkStart('RIFF', riffBytes), wave, format, chunkStart('data', dataBytes)]);
  }
  const sizes = Buffer.alloc(28);
  for (const [index, size] of [riffBytes + 8 + sizes.length, dataBytes, frames].entries()) {
    sizes.writeBigUInt64LE(BigInt(size), 8 * index);
  }
  const opening = [chunkStart('RF64', MAX_RIFF_SIZE), wave, riffChunk('ds64', sizes)];
  return Buffer.concat([...opening, format, chunkStart('data', MAX_RIFF_SIZE)]);
}

/** WAV needs no encoder process. */
export async function openWavEncoder(output: OutputFile, encoding: Encoding, frames: number): Promise<Encoder> {
  const { opening, closing } = wavTagChunks(output.tags, { ...encoding, bits: SAMPLE_BITS[encoding.sampleFormat] });
  const padding = Buffer.alloc((frames * frameBytes(encoding)) % 2);
  let header: Buffer | undefined = wavHeader(encoding, frames, padding.length + closing(output.tags).length, opening);
  const file = await open(output.path, 'w').catch(throwEncodeFailure);
  // writeFile goes on from the current position and, unlike write, never stops short without an error.
  const write = async (bytes: Uint8Array): Promise<void> => {
    await file.writeFile(header ? Buffer.concat([header, bytes]) : bytes).catch(throwEncodeFailure);
    header = undefined;
  };
  return {
    write,
    async finish() {
      await write(Buffer.concat([padding, closing(finalTags(output))]));
      await file.close().catch(throwEncodeFailure);
    },
    [Symbol.asyncDispose]: () => file.close(),
  };
}
