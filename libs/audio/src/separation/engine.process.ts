// The inference process. Its parent decides when it stops; the only other reason is that the parent is gone.
import { rmSync } from 'node:fs';
import { inspect } from 'node:util';
import { StemhouseError } from '#domain';
import { startPulse } from './engine-pulse.ts';
import type { EngineSettings, EngineTask, FromEngine, ToEngine } from './engine-messages.ts';
import { Engine } from './engine.ts';

const engine = new Engine(JSON.parse(process.argv[2]!) as EngineSettings);
let current: { task: EngineTask; controller: AbortController } | undefined;

function send(message: FromEngine): void {
  // The callback keeps a closed channel from raising an error; 'disconnect' deals with that.
  process.send!(message, () => undefined);
}

async function perform(task: EngineTask): Promise<void> {
  const controller = new AbortController();
  current = { task, controller };
  let reply: FromEngine;
  const pulse = startPulse(task, () => send({ type: 'pulse' }));
  try {
    const onProgress = (fraction: number): void => {
      if (!controller.signal.aborted) send({ type: 'progress', fraction });
    };
    const result = await (task.type === 'warm-up'
      ? engine.warmUp()
      : engine.separate(task.job, controller.signal, onProgress));
    reply = { type: 'done', result };
  } catch (error) {
    const { code, message } =
      error instanceof StemhouseError
        ? error
        : new StemhouseError('internal_error', 'The separation failed unexpectedly.');
    const cause = error instanceof StemhouseError ? (error.cause ?? '') : error;
    reply = { type: 'failed', code, message, detail: typeof cause === 'string' ? cause : inspect(cause) };
  }
  clearInterval(pulse);
  // Stops whatever a failed job still has queued or running.
  controller.abort();
  current = undefined;
  send(reply);
}

function leave(): void {
  try {
    current?.controller.abort();
    if (current?.task.type === 'separate') {
      rmSync(current.task.job.scratchFolder, { recursive: true, force: true, maxRetries: 5 });
    }
  } finally {
    // process.exit would wait for the lanes, which cannot be interrupted inside onnxruntime.
    process.kill(process.pid, 'SIGKILL');
  }
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.on('disconnect', leave);
if (!process.connected) leave();
process.on('message', (message: ToEngine) => {
  if (message.type === 'abort') current?.controller.abort();
  else void perform(message);
});
