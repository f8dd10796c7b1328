// The inference process. Its parent decides when it stops; the only other reason is that the parent is gone.
import { rmSync } from 'node:fs';
import { inspect } from 'node:util';
import { StemhouseError } from '#domain';
import { keepFfmpegInProcessGroup } from '../ffmpeg/ffmpeg-process.ts';
import { startPulse } from './engine-pulse.ts';
import type { EngineReport, EngineSettings, EngineTask, FromEngine, ToEngine } from './engine-messages.ts';
import { Engine } from './engine.ts';

keepFfmpegInProcessGroup();
const engine = new Engine(JSON.parse(process.argv[2]!) as EngineSettings);
const running = new Map<number, { task: EngineTask; controller: AbortController }>();

async function perform(task: EngineTask, id: number): Promise<void> {
  // The callback keeps a closed channel from raising an error; 'disconnect' deals with that.
  const send = (report: EngineReport): void =>
    void process.send!({ ...report, id } satisfies FromEngine, () => undefined);
  const controller = new AbortController();
  running.set(id, { task, controller });
  let reply: EngineReport;
  const pulse = startPulse(task, () => send({ type: 'pulse' }));
  try {
    const onProgress = (fraction: number): void => {
      if (!controller.signal.aborted) send({ type: 'progress', fraction });
    };
    const result = await (task.type === 'warm-up'
      ? engine.warmUp()
      : engine.separate(task.job, controller.signal, onProgress, (growing) => send({ type: 'previews', growing })));
    reply = { type: 'done', result };
  } catch (error) {
    const { code, message, suggestions } =
      error instanceof StemhouseError
        ? error
        : new StemhouseError('internal_error', 'The separation failed unexpectedly.');
    const cause = error instanceof StemhouseError ? (error.cause ?? '') : error;
    reply = { type: 'failed', code, message, suggestions, detail: typeof cause === 'string' ? cause : inspect(cause) };
  }
  clearInterval(pulse);
  // Stops whatever a failed job still has queued or running.
  controller.abort();
  running.delete(id);
  send(reply);
}

function leave(): void {
  try {
    for (const { task, controller } of running.values()) {
      controller.abort();
      if (task.type === 'separate') rmSync(task.job.scratchFolder, { recursive: true, force: true, maxRetries: 5 });
    }
  } finally {
    // process.exit would wait for the lanes, which cannot be interrupted inside onnxruntime.
    process.kill(-process.pid, 'SIGKILL');
  }
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.on('disconnect', leave);
if (!process.connected) leave();
process.on('message', (message: ToEngine) => {
  if (message.type === 'abort') running.get(message.id)?.controller.abort();
  else void perform(message, message.id);
});
