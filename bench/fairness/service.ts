import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Schemas, Upload } from '#client';
import { type Answer, ApiUser, refusal } from '#testing/api-user';
import { signIn } from '#testing/sign-in';
import { repositoryRoot } from '#testing/test-data';

export type Export = Schemas['Export'];

export interface Service extends AsyncDisposable {
  anonymous: ApiUser;
}

/** `stemhouse serve` on an empty data folder. */
export async function startService(dataFolder: string): Promise<Service> {
  const command = [join(repositoryRoot, 'bin/stemhouse.js'), 'serve', '--port', '0', '--data-dir', dataFolder];
  // A session of its own, as from another terminal: Linux would otherwise give it and its load one share of the processor.
  const serve = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit', 'ipc'], detached: true });
  const exited = once(serve, 'exit');
  for await (const line of createInterface({ input: serve.stdout! })) {
    const url = /running at (\S+)/.exec(line)?.[1];
    if (!url) continue;
    return {
      anonymous: new ApiUser({ url, check: () => undefined }),
      async [Symbol.asyncDispose]() {
        serve.kill('SIGTERM');
        await exited;
      },
    };
  }
  throw new Error('The service did not start.');
}

export const describeRefusal = (answer: Answer): string => refusal(answer).join(' ').trim();

/** The body of an answer that the run cannot do without. */
export function accepted(answer: Answer): unknown {
  if (answer.status >= 400) throw new Error(`${answer.status}: ${JSON.stringify(answer.body)}`);
  return answer.body;
}

export async function signUp({ anonymous }: Pick<Service, 'anonymous'>, email: string): Promise<ApiUser> {
  return (await signIn(anonymous, email)).user;
}

/** Sends a file's parts to storage. Resolves to the call that completes the upload and waits for its check. */
export async function sendParts(user: ApiUser, upload: Upload, file: Buffer): Promise<() => Promise<Answer>> {
  const parts: { part_number: number; etag: string | null }[] = [];
  for (const { part_number, size_bytes, url } of upload.parts) {
    const start = (part_number - 1) * upload.part_size_bytes;
    const response = await fetch(url, { method: 'PUT', body: file.subarray(start, start + size_bytes) });
    await response.arrayBuffer();
    if (!response.ok) throw new Error(`Storage answered ${response.status}.`);
    parts.push({ part_number, etag: response.headers.get('etag') });
  }
  return () => user.post(`/v1/uploads/${upload.upload_id}/complete`, { parts });
}

export const announceUpload = (user: ApiUser, sizeBytes: number): Promise<Answer> =>
  user.post('/v1/uploads/initialize', { filename: 'take.wav', size_bytes: sizeBytes });

export const orderVideos = (user: ApiUser, assetId: string, tracks: number): Promise<Answer> =>
  user.post('/v1/exports', { tracks: Array(tracks).fill({ asset_id: assetId }), options: { format: 'mp4' } });
