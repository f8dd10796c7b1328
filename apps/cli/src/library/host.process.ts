// Does the library's work on the Node that Stemhouse needs, until the caller closes it or is gone.
import { inspect } from 'node:util';
import { StemhouseError } from '#audio/separation';
import { stopSignal } from '../stop-signal.ts';
import type { Call, FromHost, HostSettings, Report, ToHost } from './host-messages.ts';
import { Host } from './host.ts';

const stopping = stopSignal();
// Unlike a command, this has nothing else to stay for.
process.channel?.ref();
const host = new Host(JSON.parse(process.argv[2] ?? '') as HostSettings);
const running = new Map<number, { controller: AbortController; finished: Promise<void> }>();

function failureOf(error: unknown): Report {
  if (!(error instanceof StemhouseError)) {
    return {
      type: 'failed',
      code: 'internal_error',
      message: 'Stemhouse failed unexpectedly.',
      detail: inspect(error),
    };
  }
  const { code, message, cause = '' } = error;
  return { type: 'failed', code, message, detail: typeof cause === 'string' ? cause : inspect(cause) };
}

async function perform(call: Call, id: number, signal: AbortSignal): Promise<void> {
  const send = (report: Report): void => void process.send?.({ ...report, id } satisfies FromHost, () => undefined);
  try {
    const onProgress = (fraction: number): void => send({ type: 'progress', fraction });
    send({ type: 'done', result: await host.perform(call, { signal, onProgress }) });
  } catch (error) {
    // When this process is stopped, the caller knows better why the call ended.
    if (!stopping.aborted) send(failureOf(error));
  }
  running.delete(id);
}

async function leave(): Promise<void> {
  await host.close();
  await Promise.all([...running.values()].map(({ finished }) => finished));
  process.exit();
}

stopping.addEventListener('abort', () => void leave());
if (!process.connected) void leave();
process.on('message', (message: ToHost) => {
  if (message.method === 'abort') {
    running.get(message.id)?.controller.abort();
    return;
  }
  const controller = new AbortController();
  const finished = perform(message, message.id, AbortSignal.any([controller.signal, stopping]));
  running.set(message.id, { controller, finished });
});
