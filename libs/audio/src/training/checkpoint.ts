import { open, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { z } from 'zod';
import { StemhouseError } from '#domain';
import { designSchema, methodSchema } from './design.ts';
import type { Tensors } from './tape.ts';

export const CHECKPOINT_FILE_NAME = 'checkpoint.bin';

const headerSchema = z.object({
  design: designSchema,
  method: methodSchema,
  step: z.int(),
  /** Scores can be compared only while this stays the same. */
  heldOutDigest: z.string(),
  /** The weights that the folder's model holds. */
  best: z.object({ step: z.int(), loss: z.number(), sdr: z.record(z.string(), z.number()) }),
  tensors: z.array(z.tuple([z.string(), z.int()])),
  crc32: z.int(),
});

export type Checkpoint = Omit<z.output<typeof headerSchema>, 'tensors' | 'crc32'> & { state: Tensors };

/** Whatever stops the process, the path holds the old content or the new. */
export async function replaceFile(path: string, parts: (string | Uint8Array)[]): Promise<void> {
  {
    await using file = await open(`${path}.part`, 'w');
    for (const part of parts) await file.writeFile(part);
    await file.sync();
  }
  await rename(`${path}.part`, path);
}

/** A line of JSON, then the tensors that it lists as 32-bit floats. */
export async function writeCheckpoint(folder: string, { state, ...rest }: Checkpoint): Promise<void> {
  const bodies = [...state.values()].map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
  );
  const header: z.output<typeof headerSchema> = {
    ...rest,
    tensors: [...state].map(([name, { length }]) => [name, length]),
    crc32: bodies.reduce((sum, body) => crc32(body, sum), 0),
  };
  await replaceFile(join(folder, CHECKPOINT_FILE_NAME), [`${JSON.stringify(header)}\n`, ...bodies]);
}

export async function readCheckpoint(folder: string): Promise<Checkpoint> {
  const path = join(folder, CHECKPOINT_FILE_NAME);
  const bytes = await readFile(path).catch((cause: unknown) => {
    throw new StemhouseError('not_found', `There is nothing to resume: ${path} is missing or unreadable.`, { cause });
  });
  try {
    let at = bytes.indexOf('\n') + 1;
    const { tensors, crc32: expected, ...rest } = headerSchema.parse(JSON.parse(bytes.toString('utf8', 0, at)));
    if (crc32(bytes.subarray(at)) !== expected) throw new Error('The checksum differs.');
    const state: Tensors = new Map();
    for (const [name, length] of tensors) {
      const numbers = new Float32Array(length);
      at += bytes.copy(new Uint8Array(numbers.buffer), 0, at);
      state.set(name, numbers);
    }
    return { ...rest, state };
  } catch (cause) {
    throw new StemhouseError('invalid_request', `${path} is damaged, or is no checkpoint.`, { cause });
  }
}
