import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { probeMedia, type Separator, usualOptions } from '#audio';
import type { QueueName } from '#domain';
import type { ScratchSpace } from './scratch-space.ts';

const SAMPLE_RATE = 44_100;
const AU_HEADER = [0x2e736e64, 24, 2 * SAMPLE_RATE, 3, SAMPLE_RATE, 1];

/** A second of a tone as 16-bit Sun audio, whose header is six numbers. */
function toneFile(): Buffer {
  const file = Buffer.alloc(4 * AU_HEADER.length + 2 * SAMPLE_RATE);
  let offset = 0;
  for (const field of AU_HEADER) offset = file.writeUInt32BE(field, offset);
  while (offset < file.length) offset = file.writeInt16BE(Math.round(8_000 * Math.sin(offset / 32)), offset);
  return file;
}

/** Does a queue's kind of work on a file that is known to be good. It also warms an inference process that was replaced. */
export async function runSelfTest(
  queue: QueueName,
  { scratch, separator }: { scratch: ScratchSpace; separator: Separator },
  signal: AbortSignal,
): Promise<void> {
  await using folder = await scratch.createFolder();
  const inputPath = join(folder.path, 'tone');
  await writeFile(inputPath, toneFile());
  if (queue === 'media') {
    await probeMedia(inputPath, { maxDurationSeconds: Infinity, signal });
  } else {
    const options = usualOptions((await separator.warmUp()).manifests);
    await separator.separate({ inputPath, outputDirectory: folder.path, options, previews: true, signal });
  }
}
