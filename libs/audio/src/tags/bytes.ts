import type { FileHandle } from 'node:fs/promises';

export function uint32BigEndian(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}

export function uint32LittleEndian(...values: number[]): Buffer {
  return uint32BigEndian(...values).swap32();
}

export const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

export function riffChunk(id: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([latin1(id), uint32LittleEndian(body.length), body, Buffer.alloc(body.length % 2)]);
}

/** Text up to the first zero byte, from a format that names no encoding. */
export function terminatedText(bytes: Buffer): string {
  const text = bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(text);
  } catch {
    return new TextDecoder('windows-1252').decode(text);
  }
}

/** Shorter than `length` at the end of the file. */
export async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

export async function writeAt(file: FileHandle, position: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
}
