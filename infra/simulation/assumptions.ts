/** None of these is a measurement. The policy is not here: it is read from the Terraform files. */
export const ASSUMPTIONS = {
  /** Seconds of audio that one GPU separates in a second. Two CPU cores measure 5.4. */
  gpuSpeed: 20,
  /** Download, encoding and upload. */
  overheadSeconds: 5,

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

  /** Dollars, with the instance's disk. */
  spotHourPrice: 0.27,
  onDemandHourPrice: 0.55,
  /** Three NAT gateways, the load balancer, the database, two API tasks, a media worker, logs and alarms. */
  fixedMonthPrice: 380,
  /** Four WAV stems downloaded once at $0.09 a GB, and stored for 14 days. */
  transferPricePerAudioMinute: 0.0043,
  pricePerAudioMinute: 0.1,
};

export type Assumptions = typeof ASSUMPTIONS;
