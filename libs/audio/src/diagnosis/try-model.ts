import { fork } from 'node:child_process';
import { tmpdir } from 'node:os';
import { type ErrorCode, StemhouseError } from '#domain';
import { builtFile } from '../built-file.ts';
import type { AudioBlock } from '../dsp/audio-block.ts';
import type { LocatedModel } from '../models/installed-models.ts';
import { createScratchFolder } from '../output/scratch-folder.ts';
import { childEnvironment } from '../processes/child-environment.ts';
import type { EngineSettings } from '../separation/engine-messages.ts';
import { nodesOnCpu } from './node-placement.ts';

export interface TrialOrder {
  model: LocatedModel;
  settings: EngineSettings & { profileFolder: string };
}

interface TrialRun {
  stems: AudioBlock;
  /** For the segment on the slowest lane. A GPU's first one includes choosing its kernels. */
  seconds: number;
}

export type TrialReply = TrialRun | { code: ErrorCode; message: string; detail: string };

/**
 * Loads a model as a worker does and runs a segment of the test signal on each of its lanes. That happens in a process of
 * its own, so a model that crashes or fills the GPU spoils no other's trial.
 */
export async function tryModel(
  model: LocatedModel,
  settings: EngineSettings,
  signal?: AbortSignal,
): Promise<TrialRun & { cpuNodes: string[] }> {
  await using profiles = await createScratchFolder(tmpdir());
  const order: TrialOrder = { model, settings: { ...settings, profileFolder: profiles.path } };
  const child = fork(builtFile('diagnosis/trial.process.js'), [JSON.stringify(order)], {
    execArgv: [],
    env: { ...childEnvironment(), ORT_DISABLE_TELEMETRY: '1' },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    killSignal: 'SIGKILL',
    signal,
  });
  const reply = await new Promise<TrialReply>((resolve, reject) => {
    child.on('message', resolve).on('error', reject);
    child.on('close', (code, killedBy) => {
      const message = `Model ${model.manifest.id} ended its process (${killedBy ?? `exit code ${String(code)}`}).`;
      resolve({ code: 'inference_crashed', message, detail: '' });
    });
  }).finally(() => child.kill('SIGKILL'));
  if ('code' in reply) throw new StemhouseError(reply.code, reply.message, { cause: reply.detail });
  return { ...reply, cpuNodes: await nodesOnCpu(profiles.path) };
}
