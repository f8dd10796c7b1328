import { execFileSync } from 'node:child_process';
import { mkdtempDisposable } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { FfmpegProcess, rawInput } from './ffmpeg-process.ts';

const STALL_SECONDS = 2;
const RAW_OUTPUT = ['-f', 's16le', 'pipe:1'];
const beyondTheLimit = () => sleep(STALL_SECONDS * 1500);

beforeAll(() => void (process.env.STEMHOUSE_STALL_SECONDS = String(STALL_SECONDS)));
afterAll(() => void delete process.env.STEMHOUSE_STALL_SECONDS);

it.concurrent('is not killed while its reader is slow', async () => {
  await using ffmpeg = await FfmpegProcess.start(['-f', 'lavfi', '-i', 'sine=d=60', ...RAW_OUTPUT]);
  await beyondTheLimit();
  expect(await buffer(ffmpeg.output)).toHaveLength(60 * 44_100 * 2);
});

it.concurrent('is not killed while its writer is slow', async () => {
  await using ffmpeg = await FfmpegProcess.start([...rawInput('s16le', 8_000, 1), ...RAW_OUTPUT]);
  await ffmpeg.write(Buffer.alloc(8_000));
  await beyondTheLimit();
  ffmpeg.endInput();
  expect(await buffer(ffmpeg.output)).toHaveLength(8_000);
});

it.concurrent.each([
  ['its output', (ffmpeg) => buffer(ffmpeg.output), []],
  ['its end', (ffmpeg) => ffmpeg.exit, []],
  [
    'it to take samples',
    (ffmpeg) => ffmpeg.write(Buffer.alloc(1 << 22)).then(() => ffmpeg.exit),
    rawInput('s16le', 8_000, 1),
  ],
])('is killed if it hangs while we wait for %s', async (_, wait, moreInput) => {
  await using folder = await mkdtempDisposable(join(tmpdir(), 'stemhouse-test-'));
  // Opening a pipe that nobody writes to never returns.
  execFileSync('mkfifo', [join(folder.path, 'pipe')]);
  await using ffmpeg = await FfmpegProcess.start(['-i', join(folder.path, 'pipe'), ...moreInput, ...RAW_OUTPUT]);
  await expect(wait(ffmpeg)).rejects.toMatchObject({ code: 'ffmpeg_stalled' });
});
