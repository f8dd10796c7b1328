/**
 * Aborts when the user, a supervisor or a vanished launcher asks this process to stop, or when nothing reads its
 * output any more. Ctrl-C arrives from both the terminal and the launcher, so a second signal forces nothing.
 */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, stop);
  for (const stream of [process.stdout, process.stderr]) stream.on('error', stop);
  // Listening for 'disconnect' takes hold of the channel again.
  process.channel?.unref();
  return controller.signal;
}
