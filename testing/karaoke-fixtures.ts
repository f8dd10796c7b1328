import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { runFfmpeg } from './audio-fixtures.ts';

export const SCREEN = { width: 300, height: 216 };

/** CD+G that is black, turns white at `flashSeconds`, and has tiles of varied bytes in a corner, parity included. */
export function flashingGraphics(seconds: number, flashSeconds = seconds / 2): Buffer {
  const stream = Buffer.alloc(Math.round(seconds * 75) * 96);
  for (let packet = 3; packet < stream.length / 24 - 8; packet += 7) {
    const varied = Array.from({ length: 16 }, (_, at) => (packet * 5 + at * 11) % 64);
    stream.set([9, 6, 7, 8, 0, 1, 1, 1, ...varied], packet * 24);
  }
  stream.set([9, 30, 0, 0, 0, 0, 63, 63], 0);
  stream.set([9, 1, 0, 0, 0, 0], 24);
  stream.set([9, 1, 0, 0, 1, 0], Math.round(flashSeconds * 300) * 24);
  return stream;
}

export function zipOf(members: Record<string, Uint8Array | string>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(members)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

/** The RGB screen that ffmpeg's own CD+G decoder shows at that time. */
export async function screenAt(graphics: Uint8Array, seconds: number): Promise<Buffer> {
  const played = graphics.subarray(0, Math.round(seconds * 300) * 24);
  const commands = Array.from({ length: played.length / 24 }, (_, at) => played.subarray(24 * at, 24 * at + 24)).filter(
    ([command]) => command === 9,
  );
  const last = ['-vf', `select=eq(n\\,${commands.length - 1})`, '-vsync', '0', '-pix_fmt', 'rgb24', '-f', 'rawvideo'];
  return (await runFfmpeg(['-f', 'cdg', '-i', 'pipe:0', ...last, 'pipe:1'], Buffer.concat(commands))).stdout;
}

export async function tagsOf(path: string): Promise<Record<string, string>> {
  const { stdout } = await runFfmpeg(['-i', `file:${path}`, '-f', 'ffmetadata', 'pipe:1']);
  return Object.fromEntries(
    String(stdout)
      .matchAll(/^(\w+)=(.*)$/gm)
      .map(([, name, value]) => [name!.toLowerCase(), value]),
  );
}
