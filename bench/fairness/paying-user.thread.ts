// The paying user has an event loop of their own, or their times would include the abusers' work in this process.
import { parentPort, workerData } from 'node:worker_threads';
import { ApiUser } from '#testing/api-user';
import { PayingUser, type Report } from './paying-user.ts';

const { url, clip } = workerData as { url: string; clip: Uint8Array };
const payer = await PayingUser.join({ anonymous: new ApiUser({ url, check: () => undefined }) }, Buffer.from(clip));

async function report(rounds: number): Promise<void> {
  const samples = await payer.measure(rounds);
  parentPort!.postMessage({ samples, done: payer.tally.done, refused: payer.tally.refused } satisfies Report);
}

// Everything once, so that nothing is cold.
await report(1);
parentPort!.on('message', (rounds: number) => void report(rounds));
