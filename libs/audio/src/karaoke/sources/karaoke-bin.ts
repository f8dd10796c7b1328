import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { type ExportOptions, StemhouseError } from '#domain';
import { type Encoding, throwEncodeFailure } from '../../output/encoding.ts';
import { openWavEncoder } from '../../output/wav-encoder.ts';
import {
  countPackets,
  GRAPHICS_BITS,
  looksLikeGraphics,
  MAX_GRAPHICS_BYTES,
  PACKET_BYTES,
  PACKETS_PER_SECTOR,
} from '../graphics/cdg-packets.ts';

export type BinHints = Pick<ExportOptions, 'bin_layout' | 'bin_byte_order'>;

export const CD_AUDIO: Encoding = {
  format: 'wav',
  sampleRate: 44_100,
  channels: 2,
  sampleFormat: 's16',
  bitrateKbps: undefined,
};

const FRAME_BYTES = 4;
const AUDIO_BYTES = 2_352;
const SUBCODE_BYTES = PACKETS_PER_SECTOR * PACKET_BYTES;
const SECTOR_BYTES = AUDIO_BYTES + SUBCODE_BYTES;
const SECTORS_PER_READ = 150;

/** On a disc, three pairs of a packet's bytes change places, and then byte n is held back by n mod 8 packets. */
const SWAPPED: Record<number, number> = { 1: 18, 18: 1, 2: 5, 5: 2, 3: 23, 23: 3 };
const RAW_OFFSETS = Array.from({ length: PACKET_BYTES }, (_, byte) => SWAPPED[byte] ?? byte).map(
  (place) => place + (place % 8) * PACKET_BYTES,
);

function deinterleave(raw: Uint8Array): Uint8Array {
  return raw.map((_, at) => raw[at - (at % PACKET_BYTES) + RAW_OFFSETS[at % PACKET_BYTES]!] ?? 0);
}

/** Whole records of `recordBytes`. A last one that is cut short is filled with zeros. */
async function* readRecords(path: string, recordBytes: number, signal: AbortSignal): AsyncGenerator<Buffer> {
  let pending = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { highWaterMark: SECTORS_PER_READ * recordBytes, signal })) {
    pending = Buffer.concat([pending, chunk as Buffer]);
    for (; pending.length >= recordBytes; pending = pending.subarray(recordBytes))
      yield pending.subarray(0, recordBytes);
  }
  if (pending.length > 0) yield Buffer.concat([pending], recordBytes);
}

/** Music moves little from one sample to the next. In the wrong byte order it is noise. */
class ByteOrderEvidence {
  #bigEndianLead = 0;
  #usedBits = 0;

  add(audio: Buffer): void {
    const view = new DataView(audio.buffer, audio.byteOffset, audio.length);
    const step = (at: number, littleEndian: boolean): number =>
      Math.abs(view.getInt16(at, littleEndian) - view.getInt16(at - FRAME_BYTES, littleEndian));
    let lead = 0;
    let bits = 0;
    for (let at = FRAME_BYTES; at < audio.length; at += 2) {
      lead += step(at, true) - step(at, false);
      bits |= view.getUint16(at);
    }
    this.#bigEndianLead += lead;
    this.#usedBits |= bits;
  }

  get isBigEndian(): boolean {
    const [first, second] = [this.#usedBits >> 8, this.#usedBits & 0xff];
    // Audio made from 8 bits is smoother the wrong way round. Its low byte is the one that stays zero.
    return first === 0 || second === 0 ? first > 0 : this.#bigEndianLead > 0;
  }
}

export interface BinContents {
  sectors: number;
  /** Undefined if the subcode is blank. */
  graphics: Uint8Array | undefined;
  isBigEndian: boolean;
  warnings: string[];
}

/** A BIN has no header, so its layout and byte order are those under which its content makes sense. */
export async function readBin(path: string, hints: BinHints, signal: AbortSignal): Promise<BinContents> {
  const { size } = await stat(path);
  if (size === 0) throw new StemhouseError('empty_file', 'The file is empty.');
  const sectors = Math.ceil(size / SECTOR_BYTES);
  if (sectors * SUBCODE_BYTES > MAX_GRAPHICS_BYTES)
    throw new StemhouseError('too_long', 'The BIN is longer than any CD.');

  const subcode = new Uint8Array(sectors * SUBCODE_BYTES);
  let sector = 0;
  const evidence = new ByteOrderEvidence();
  for await (const bytes of readRecords(path, SECTOR_BYTES, signal)) {
    subcode.set(bytes.subarray(AUDIO_BYTES), sector++ * SUBCODE_BYTES);
    evidence.add(bytes.subarray(0, AUDIO_BYTES));
  }
  const cooked = subcode.map((byte) => byte & GRAPHICS_BITS);
  const raw = deinterleave(cooked);
  const layout = hints.bin_layout ?? (countPackets(raw).valid > countPackets(cooked).valid ? 'raw' : 'cooked');
  const graphics = layout === 'raw' ? raw : cooked;
  const isBlank = countPackets(graphics).used === 0;
  const isWhole = size % SECTOR_BYTES === 0;
  if (!hints.bin_layout && (!looksLikeGraphics(graphics) || (isBlank && !isWhole))) {
    const reason = size % AUDIO_BYTES === 0 ? 'It may be a CD image without subcode.' : 'No CD+G was found in it.';
    throw new StemhouseError('unsupported_media', `The file is not a karaoke BIN of 2,448-byte sectors. ${reason}`);
  }
  return {
    sectors,
    graphics: isBlank ? undefined : graphics,
    isBigEndian: hints.bin_byte_order ? hints.bin_byte_order === 'big' : evidence.isBigEndian,
    warnings: isWhole ? [] : ['The BIN ends inside a sector. It was probably cut short.'],
  };
}

export async function extractBinAudio(
  path: string,
  { sectors, isBigEndian }: BinContents,
  wavPath: string,
  signal: AbortSignal,
): Promise<void> {
  const frames = (sectors * AUDIO_BYTES) / FRAME_BYTES;
  await using wav = await openWavEncoder({ path: wavPath, tags: { text: new Map() } }, CD_AUDIO, frames);
  const batch: Buffer[] = [];
  const flush = (): Promise<void> => {
    const audio = Buffer.concat(batch.splice(0));
    return wav.write(isBigEndian ? audio.swap16() : audio);
  };
  for await (const sector of readRecords(path, SECTOR_BYTES, signal)) {
    if (batch.push(sector.subarray(0, AUDIO_BYTES)) === SECTORS_PER_READ) await flush();
  }
  await flush();
  await wav.finish();
}

/** Joins CD audio and graphics into cooked sectors. The shorter of the two is padded with zeros. */
export async function writeBin(
  path: string,
  littleEndianAudio: AsyncIterable<Buffer>,
  graphics: Uint8Array,
  byteOrder: ExportOptions['bin_output_byte_order'],
): Promise<void> {
  await using file = await open(path, 'w').catch(throwEncodeFailure);
  let written = 0;
  const write = async (audio: Buffer, sectors: number): Promise<void> => {
    const bytes = Buffer.alloc(sectors * SECTOR_BYTES);
    if (byteOrder === 'big') audio.swap16();
    for (let sector = 0; sector < sectors; sector++, written++) {
      bytes.set(audio.subarray(sector * AUDIO_BYTES, (sector + 1) * AUDIO_BYTES), sector * SECTOR_BYTES);
      const subcode = graphics.subarray(written * SUBCODE_BYTES, (written + 1) * SUBCODE_BYTES);
      bytes.set(subcode, sector * SECTOR_BYTES + AUDIO_BYTES);
    }
    await file.writeFile(bytes).catch(throwEncodeFailure);
  };

  let pending = Buffer.alloc(0);
  for await (const chunk of littleEndianAudio) {
    pending = Buffer.concat([pending, chunk]);
    const sectors = Math.floor(pending.length / AUDIO_BYTES);
    await write(pending.subarray(0, sectors * AUDIO_BYTES), sectors);
    pending = pending.subarray(sectors * AUDIO_BYTES);
  }
  if (pending.length > 0) await write(pending, 1);
  const total = Math.ceil(graphics.length / SUBCODE_BYTES);
  while (written < total) await write(Buffer.alloc(0), Math.min(total - written, SECTORS_PER_READ));
}
