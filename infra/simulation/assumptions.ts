/** Measured: the times real time that `npm run bench:pipeline` reaches on two cores with a model that costs nothing. */
export const CEILINGS = {
  balanced: { wav: 17.1, flac: 16.7, mp3: 8.8 },
  best: { wav: 9.5, flac: 10.2, mp3: 8.3 },
};

/**
 * Its exporter times one pass of Kim's RoFormer, whose `relative_cost` is 8, at 4.32 times real time on a Radeon RX 7800
 * XT. That is the only figure from a GPU that we have.
 */
const REFERENCE_GPU = { speed: 8 * 4.32, teraflops: 37.3, gigabytesPerSecond: 624 };

/** The models are float32, and are taken to be bound by arithmetic and by memory in equal parts. */
function speedOf(teraflops: number, gigabytesPerSecond: number): number {
  const ratios = (teraflops / REFERENCE_GPU.teraflops) * (gigabytesPerSecond / REFERENCE_GPU.gigabytesPerSecond);
  return REFERENCE_GPU.speed * Math.sqrt(ratios);
}

/** `gpuSpeed` is in times real time for one pass of a model whose `relative_cost` is 1. Prices include the disk. */
export const INSTANCE_TYPES = {
  'g4dn.xlarge': { gpuSpeed: speedOf(8.1, 320), spotHourPrice: 0.27, onDemandHourPrice: 0.55 },
  'g6.xlarge': { gpuSpeed: speedOf(30.3, 300), spotHourPrice: 0.41, onDemandHourPrice: 0.83 },
  'g5.xlarge': { gpuSpeed: speedOf(31.2, 600), spotHourPrice: 0.51, onDemandHourPrice: 1.03 },
  'g6e.xlarge': { gpuSpeed: speedOf(91.6, 864), spotHourPrice: 0.94, onDemandHourPrice: 1.89 },
};

/** None of these is a measurement. The policy is not here: it is read from the Terraform files. */
export const ASSUMPTIONS = {
  /** The slowest of those in `gpu_instance_types`. */
  ...INSTANCE_TYPES['g5.xlarge'],
  /** The download, the probe and storing, during which the GPU waits. */
  overheadSeconds: 4,

  medianSongSeconds: 210,
  /** Of files that are sets or rehearsals of 20 to 60 minutes. */
  longFileShare: 0.01,
  /** Of submissions that are 2 to 10 files at once. */
  batchShare: 0.1,
  /** The busiest hour against the day's mean. The quietest is as far below it. */
  dailyPeak: 1.8,

  /** From an event to the minute in which CloudWatch can act on it. */
  metricDelayMinutes: 2,
  bootSeconds: 90,
  imagePullSeconds: 120,
  /** Fetching the models and loading them. */
  workerStartSeconds: 40,
  /** ECS keeps an instance that has no task for this long. */
  instanceIdleMinutes: 15,
  /** How long a worker that is no longer wanted, but never idle, keeps its protection. */
  protectionMinutes: 10,

  spotInterruptionsPerHour: 0.05,
  /** In a shortage every spot instance is taken away and none is granted. */
  spotShortagesPerDay: 0.25,
  spotShortageMinutes: 120,
  /** The worst case for an interrupted job: no warning reaches the worker, so its lease must run out. */
  requeueSeconds: 70,

  /** Dollars. Three NAT gateways, the load balancer, the database, two API tasks, a media worker, logs and alarms. */
  fixedMonthPrice: 380,
  /** Four WAV stems downloaded once at $0.09 a GB, and stored for 14 days. */
  transferPricePerAudioMinute: 0.0043,
  /** For one pass, from the smallest pack and from the largest. */
  pricePerAudioMinute: 0.1,
  lowestPricePerAudioMinute: 0.09,
};

export type Assumptions = typeof ASSUMPTIONS;

export const withSlowGpu = (assumptions: Assumptions): Assumptions => ({
  ...assumptions,
  gpuSpeed: assumptions.gpuSpeed / 4,
});
