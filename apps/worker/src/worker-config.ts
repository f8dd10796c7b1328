import { z } from 'zod';
import { DEFAULT_STALL_SECONDS } from '#audio';
import { QUEUE_NAMES } from '#domain';
import { commaSeparated, httpUrl, platformConfigSchema, portNumber, positiveInteger } from '#platform';

export const workerConfigSchema = platformConfigSchema.extend({
  WORKER_QUEUES: commaSeparated(z.enum(QUEUE_NAMES))
    .refine((queues) => queues.length > 0, 'must name a queue')
    .describe('Comma-separated: `separation`, `media` or both.'),
  WORKER_LEASE_SECONDS: positiveInteger()
    .min(2)
    .max(3600)
    .default(60)
    .describe('How long a silent worker keeps its task. It renews three times in that span.'),
  WORKER_MEDIA_CONCURRENCY: positiveInteger()
    .default(3)
    .describe('Media tasks at once. While that many run, up to 3 upload checks and 3 mixes run beside them.'),
  WORKER_TURN_SECONDS: positiveInteger()
    .default(10)
    .describe('How long an export keeps its slot while other long tasks wait. It yields between two tracks.'),
  WORKER_OVERTAKING_SECONDS: z.coerce
    .number()
    .min(0)
    .default(30)
    .describe(
      "A paid job with at most this much audio runs at once, ahead of a free plan's running job. With 0, none does.",
    ),
  WORKER_BACKGROUND_NICE: z.coerce
    .number()
    .int()
    .min(0)
    .max(19)
    .default(15)
    .describe(
      "The lowest CPU priority, as for `nice`. With 0, all work is equal, and free plans' jobs get no second inference process.",
    ),
  WORKER_HEALTH_PORT: portNumber().optional().describe('Where the health check asks, on loopback. The images set it.'),
  STEMHOUSE_STALL_SECONDS: positiveInteger()
    .default(DEFAULT_STALL_SECONDS)
    .describe('How long ffmpeg or inference may make no progress before it is killed. Slow models get longer.'),
  WORKER_SCRATCH_DIR: z
    .string()
    .optional()
    .describe("For files in progress. By default the system's temporary folder."),
  STEMHOUSE_PROVIDER: z
    .enum(['cpu', 'cuda'])
    .default('cpu')
    .describe('`cpu` or `cuda`. A worker that cannot use it stops; it never falls back.'),
  STEMHOUSE_THREADS: positiveInteger().optional().describe('Cores for inference. By default all that it is granted.'),
  STEMHOUSE_MODEL_DIR: z
    .string()
    .optional()
    .describe('The models folder. By default `~/.local/share/stemhouse/models`.'),
  MODEL_BUCKET: z
    .string()
    .optional()
    .describe('A private bucket laid out like the models folder. Separation workers fetch its models when they start.'),
  MODEL_SYNC_SECONDS: positiveInteger().default(15).describe('How often the model bucket or folder is read again.'),
  STEMHOUSE_CACHE_DIR: z
    .string()
    .optional()
    .describe('Where optimised graphs are kept. By default `~/.cache/stemhouse`.'),
  ECS_AGENT_URI: httpUrl().optional().describe('Set by ECS. With it, a busy worker is not stopped for a scale-in.'),
  FFMPEG_PATH: z.string().optional().describe('The ffmpeg to use, ahead of any other that is installed.'),
});

export type WorkerConfig = z.output<typeof workerConfigSchema>;
