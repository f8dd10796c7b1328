import { positiveInteger } from '#platform';

export const threadsConfigShape = {
  API_THREADS: positiveInteger()
    .default(1)
    .describe('Threads in which an API replica replays sample packs and plans karaoke exports.'),
  API_THREAD_SECONDS_PER_MINUTE: positiveInteger()
    .default(20)
    .describe(
      "One user's share of those threads, on each replica. All free plans together get half as much of each thread.",
    ),
};
