// Runs one model once for `tryModel`, and waits to be killed.
import { Readable } from 'node:stream';
import { StemhouseError } from '#domain';
import { isolateSpeech } from '../backends/isolate-speech.ts';
import { ModelHost } from '../inference/model-host.ts';
import { testSignal } from './test-signal.ts';
import type { TrialOrder, TrialReply } from './try-model.ts';

async function run({ model, settings }: TrialOrder): Promise<TrialReply> {
  const { manifest } = model;
  if (manifest.architecture === 'rnnoise') {
    const startedAt = performance.now();
    const frames = manifest.parameters.sample_rate;
    const track = Readable.from([testSignal(frames, frames)]);
    const blocks = await Array.fromAsync(isolateSpeech(track, { channels: 2, frames, onProgress: () => undefined }));
    return { stems: blocks.flat(), seconds: (performance.now() - startedAt) / 1000 };
  }
  const host = new ModelHost(settings);
  const needed = { ...model, manifest, stems: manifest.stems };
  await host.load([needed], 'balanced');
  const results = await host.tryOut(needed);
  // A session finishes its profile when it is released.
  await host.unload();
  const seconds = results.map((result) => result.stftSeconds + result.inferenceSeconds + result.inverseSeconds);
  return { stems: results[0]!.stems, seconds: Math.max(...seconds) };
}

// process.exit would wait for the lanes.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
const reply = await run(JSON.parse(process.argv[2]!) as TrialOrder).catch((error: unknown): TrialReply => {
  if (!(error instanceof StemhouseError)) return { code: 'internal_error', message: String(error), detail: '' };
  return { code: error.code, message: error.message, detail: typeof error.cause === 'string' ? error.cause : '' };
});
process.send!(reply);
