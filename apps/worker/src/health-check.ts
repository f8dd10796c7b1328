// The images' health check. It imports nothing, so that it starts quickly on a busy machine.
const TIMEOUT_MS = 5_000;

const port = process.env.WORKER_HEALTH_PORT;
try {
  if (!port) throw new Error('WORKER_HEALTH_PORT is not set.');
  const response = await fetch(`http://127.0.0.1:${port}/health`, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  console.log(await response.text());
  process.exit(response.ok ? 0 : 1);
} catch (error) {
  console.log(`The worker does not answer: ${String(error)}`);
  process.exit(1);
}
