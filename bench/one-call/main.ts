// The API's resident memory while `POST /v1/separate` takes in ever larger files. Linux only.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { Readable } from 'node:stream';
import { Deployment } from '#testing/deployment';

const MEBIBYTE = 1024 * 1024;
/** Each peak is the highest since the start, so the runs rise. */
const RUNS = [
  { mebibytes: 100, atOnce: 1 },
  { mebibytes: 500, atOnce: 1 },
  { mebibytes: 2000, atOnce: 1 },
  { mebibytes: 100, atOnce: 16 },
];
const FILLER = randomBytes(MEBIBYTE);

function* formOf(mebibytes: number): Generator<Buffer> {
  yield Buffer.from('--edge\r\nContent-Disposition: form-data; name="audio"; filename="a.wav"\r\n\r\n');
  for (let sent = 0; sent < mebibytes; sent++) yield FILLER;
  yield Buffer.from('\r\n--edge--\r\n');
}

function memoryMegabytes(pid: number, figure: 'VmRSS' | 'VmHWM'): number {
  const kibibytes = new RegExp(`${figure}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1];
  return Math.round((Number(kibibytes) * 1024) / 1e6);
}

// With no worker, each file is stored in full, waits a second for its probe and is removed again.
const deployment = await Deployment.start({
  workerQueues: null,
  environment: { SEPARATE_PROBE_SECONDS: '1', PAID_MAX_UNFINISHED_JOBS: '16' },
});
try {
  const { url, token } = await deployment.createUser();
  const pid = deployment.programs[0]!.child.pid!;
  const headers = { authorization: `Bearer ${token!}`, 'content-type': 'multipart/form-data; boundary=edge' };
  const send = async (mebibytes: number): Promise<void> => {
    const body = Readable.from(formOf(mebibytes));
    const answer = await (
      await fetch(`${url}/v1/separate`, { method: 'POST', headers, body, duplex: 'half', redirect: 'error' })
    ).text();
    if (!answer.includes('could not be checked')) throw new Error(`The file was not taken in: ${answer}`);
  };
  console.log(`${cpus()[0]?.model ?? ''}, Node ${process.version}. At rest: ${memoryMegabytes(pid, 'VmRSS')} MB\n`);
  console.log('| Files | Peak memory |\n|---|---|');
  for (const { mebibytes, atOnce } of RUNS) {
    await Promise.all(Array.from({ length: atOnce }, () => send(mebibytes)));
    console.log(`| ${atOnce} × ${mebibytes} MiB | ${memoryMegabytes(pid, 'VmHWM')} MB |`);
  }
} finally {
  await deployment.stop();
}
