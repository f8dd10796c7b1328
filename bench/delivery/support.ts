import assert from 'node:assert/strict';
import { chmodSync, chownSync, mkdirSync, mkdtempDisposableSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ApiUser } from '#testing/api-user';
import { decodeFile, signalToErrorDb, sumOf } from '#testing/audio-fixtures';
import { contractCheck, type OpenApiDocument } from '#testing/openapi-contract';

const NOBODY = 65534;
const STEM_COUNT = 4;
/** Stems add up to their song but for 16-bit rounding. */
const LEAST_SUM_DB = 50;

/** For `spawn`. Anyone but root is an ordinary user already. */
export const ORDINARY_USER = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;

/** Outside the checkout, and readable by that user. */
export function scratchFolder(): Disposable & { path: string } {
  const folder = mkdtempDisposableSync(join(tmpdir(), 'stemhouse-check-'));
  chmodSync(folder.path, 0o755);
  return folder;
}

export function giveToOrdinaryUser(path: string): string {
  if (ORDINARY_USER) chownSync(path, NOBODY, NOBODY);
  return path;
}

export function writableFolder(path: string): string {
  mkdirSync(path, { recursive: true });
  return giveToOrdinaryUser(path);
}

export const passed = (what: string): void => console.log(`ok  ${what}`);

export async function userAt(url: string, token: string): Promise<ApiUser> {
  const document = (await (await fetch(`${url}/openapi.json`)).json()) as OpenApiDocument;
  return new ApiUser({ url, token, check: contractCheck(document) });
}

export async function assertStemsOf(song: string, stemPaths: string[]): Promise<void> {
  assert.equal(stemPaths.length, STEM_COUNT);
  const [original, stems] = await Promise.all([decodeFile(song), Promise.all(stemPaths.map(decodeFile))]);
  assert.ok(signalToErrorDb(original.channels, sumOf(stems)) > LEAST_SUM_DB, 'The stems do not add up to the song.');
}

/** Waits for a job of this song, downloads its stems and adds them up. */
export async function assertSeparated(user: ApiUser, jobId: string, song: string): Promise<void> {
  const job = await user.client.watchJob(jobId);
  assert.equal(job.status, 'completed', job.error ?? job.status);
  const downloads = Object.entries(job.stems).map(async ([name, url]) => {
    const path = join(dirname(song), `${jobId}-${name}.wav`);
    await writeFile(path, await (await fetch(url)).bytes());
    return path;
  });
  await assertStemsOf(song, await Promise.all(downloads));
}

/** Returns the job's id. */
export async function separateThrough(user: ApiUser, song: string): Promise<string> {
  const { job_id: jobId } = await user.startJob(await user.upload(song));
  await assertSeparated(user, jobId, song);
  return jobId;
}

/** Both apps' pages with the files that they name, and the API reference. */
export async function assertPages(url: string): Promise<void> {
  for (const path of ['/', '/admin/', '/docs']) {
    const page = await fetch(url + path, { headers: { accept: 'text/html' } });
    const files = (await page.text()).match(/(?<=(src|href)=["'])[^"']+\.(js|css)(?=["'])/g) ?? [];
    assert.ok(page.ok && files.length > 0, `${path} is not served.`);
    for (const file of files) {
      const answer = await fetch(new URL(file, page.url));
      assert.ok(answer.ok && (await answer.bytes()).length > 0, `${file} is not served.`);
    }
  }
}
