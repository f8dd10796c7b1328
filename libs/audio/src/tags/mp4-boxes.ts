import { latin1, uint32BigEndian } from './bytes.ts';

export interface Box {
  type: string;
  body: Buffer;
}

export function box(type: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([uint32BigEndian(8 + body.length), latin1(type), body]);
}

export function* boxesIn(bytes: Buffer): Generator<Box> {
  for (let at = 0; at + 8 <= bytes.length; at += Math.max(bytes.readUInt32BE(at), 8)) {
    yield { type: bytes.toString('latin1', at + 4, at + 8), body: bytes.subarray(at + 8, at + bytes.readUInt32BE(at)) };
  }
}

/** The content of the first box at the end of a path of types. */
export function findBox(bytes: Buffer, ...path: string[]): Buffer | undefined {
  return path.reduce<Buffer | undefined>(
    (body, type) => body && boxesIn(body).find((each) => each.type === type)?.body,
    bytes,
  );
}
