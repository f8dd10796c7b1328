import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { Registry } from 'prom-client';
import { locateFfmpeg } from '#audio';
import type { TaskKind } from '#domain';
import {
  BackgroundLoop,
  checkInWorker,
  Database,
  type Logger,
  MessageQueues,
  ObjectStorage,
  type RunningProgram,
  serveMetrics,
  WORKER_CHECK_IN_SECONDS,
} from '#platform';
import { ExportHandler } from './handlers/export.handler.ts';
import { MixHandler } from './handlers/mix.handler.ts';
import { PackAnalysisHandler } from './handlers/pack-analysis.handler.ts';
import { PackExportHandler } from './handlers/pack-export.handler.ts';
import { ProbeHandler } from './handlers/probe.handler.ts';
import { SeparationHandler } from './handlers/separation.handler.ts';
import { serveHealth } from './health-server.ts';
import { ModelSupply } from './models/model-supply.ts';
import { PromptSlots } from './tasks/prompt-slots.ts';
import { type ConsumerParts, QueueConsumer } from './tasks/queue-consumer.ts';
import { ScaleInProtection } from './tasks/scale-in-protection.ts';
import { ScratchSpace } from './tasks/scratch-space.ts';
import { runSelfTest } from './tasks/self-test.ts';
import { Separators } from './tasks/separators.ts';
import { overtakingRule, promptRule } from './tasks/slot-rules.ts';
import { StorageWatch } from './tasks/storage-watch.ts';
import type { TaskHandler } from './tasks/task-handler.ts';
import { TaskRunner } from './tasks/task-runner.ts';
import { WorkerFitness } from './tasks/worker-fitness.ts';
import type { WorkerConfig } from './worker-config.ts';

function startConsumers(parts: ConsumerParts): (QueueConsumer | PromptSlots)[] {
  const { WORKER_MEDIA_CONCURRENCY, WORKER_OVERTAKING_SECONDS } = parts.config;
  const isMedia = parts.name === 'media';
  const slots = Array.from({ length: isMedia ? WORKER_MEDIA_CONCURRENCY : 1 }, () => new QueueConsumer(parts));
  const areAllBusy = (): boolean => slots.every(({ lease }) => lease);
  const rules = isMedia
    ? [promptRule('probe'), promptRule('mix')]
    : [overtakingRule(WORKER_OVERTAKING_SECONDS, () => slots[0]?.lease)];
  return [...slots, ...rules.map((rule) => new PromptSlots(rule, parts, areAllBusy))];
}

export async function startWorker(config: WorkerConfig, baseLogger: Logger): Promise<RunningProgram> {
  const workerId = `${hostname()}-${process.pid}-${randomBytes(3).toString('hex')}`;
  const logger = baseLogger.child({ worker_id: workerId });
  const queueNames = [...new Set(config.WORKER_QUEUES)];

  let problem = (): string | undefined => 'The worker is starting.';
  if (config.WORKER_HEALTH_PORT !== undefined) await serveHealth(config.WORKER_HEALTH_PORT, () => problem());

  const ffmpeg = await locateFfmpeg({ allowLegacy: config.STEMHOUSE_ENV !== 'production' });
  if (ffmpeg.legacy) logger.warn('Using the bundled ffmpeg from 2018. Install a current one before serving others.');

  const database = new Database(config);
  const models = new ModelSupply(config, database, logger);
  await models.download();

  const separators = new Separators(config);
  const scratch = await ScratchSpace.open(config.WORKER_SCRATCH_DIR);
  const registry = new Registry();
  const fitness = new WorkerFitness({
    selfTest: (queue, signal) => runSelfTest(queue, { scratch, separator: separators.main }, signal),
    retrySeconds: config.TASK_RETRY_SECONDS,
    registry,
    logger,
  });
  // A missing GPU or model stops the worker here, before it can take a job and fail it.
  const warmingUp = queueNames.includes('separation') ? separators.main.warmUp() : undefined;
  warmingUp?.catch((error: unknown) => fitness.reportIfStall(error));
  const engine = await warmingUp;
  await models.start();

  const storage = new ObjectStorage(config);
  const queues = new MessageQueues(config);
  await serveMetrics(registry, config);

  const handlers: Record<TaskKind, TaskHandler> = {
    separation: new SeparationHandler(config, database, storage, separators, models),
    probe: new ProbeHandler(config, database, storage),
    mix: new MixHandler(config, database, storage),
    export: new ExportHandler(config, database, storage),
    pack_analysis: new PackAnalysisHandler(config, database, storage),
    pack_export: new PackExportHandler(config, database, storage),
  };
  const agentUrl = config.ECS_AGENT_URI;
  const protection = agentUrl ? new ScaleInProtection({ agentUrl, logger }) : undefined;
  const storageWatch = new StorageWatch(storage, logger);
  const runner = new TaskRunner({
    config,
    database,
    handlers,
    scratch,
    storageWatch,
    fitness,
    registry,
    protection,
    logger,
  });

  const presence = {
    id: workerId,
    queues: queueNames,
    provider: engine?.provider ?? null,
    models: engine?.models ?? [],
  };
  await checkInWorker(database.client, presence);
  const checkIns = new BackgroundLoop({
    name: 'check-in',
    intervalMs: WORKER_CHECK_IN_SECONDS * 1000,
    logger,
    step: () => checkInWorker(database.client, presence),
  });

  const consumers = queueNames.flatMap((name) =>
    startConsumers({ config, workerId, name, queue: queues.named(name), database, runner, logger }),
  );

  problem = () => fitness.problem;
  return {
    failed: fitness.givenUp,
    async stop(): Promise<void> {
      const stopped = Promise.all([checkIns, models, fitness, ...consumers].map((part) => part.stop()));
      // The job has been told to stop, so there is no point in waiting for its current segment.
      await Promise.all([stopped, separators.close(), protection?.stop()]);
      await database.client.worker.deleteMany({ where: { id: workerId } }).catch(() => undefined);
      await database.close();
    },
  };
}
