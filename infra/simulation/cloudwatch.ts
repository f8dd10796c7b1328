import type { AlarmMetric, ScalingAlarm } from './policy.ts';

/** One sample a minute for each series, which alarms see late. */
export class CloudWatch {
  readonly #series = new Map<string, number[]>();
  readonly #delayMinutes: number;

  constructor(delayMinutes: number) {
    this.#delayMinutes = delayMinutes;
  }

  record(series: string, value: number): void {
    const samples = this.#series.get(series) ?? [];
    this.#series.set(series, samples);
    samples.push(value);
  }

  /** The workers that an alarm sets in this minute, if each of its periods breaches. The periods slide. */
  decide({ metrics, periodMinutes, periods, workersFor }: ScalingAlarm): number | undefined {
    let latest: number | undefined;
    for (let period = 0; period < periods; period++) {
      const values: Record<string, number> = {};
      for (const metric of metrics) values[metric.id] = this.#statistic(metric, period * periodMinutes, periodMinutes);
      const workers = workersFor(values);
      if (workers === undefined) return undefined;
      latest ??= workers;
    }
    return latest;
  }

  #statistic({ series, stat }: AlarmMetric, minutesAgo: number, minutes: number): number {
    const samples = this.#series.get(series);
    if (!samples || (stat !== 'Sum' && stat !== 'Maximum'))
      throw new Error(`The simulation has no ${stat} of ${series}.`);
    const end = Math.max(0, samples.length - this.#delayMinutes - minutesAgo);
    const window = samples.slice(Math.max(0, end - minutes), end);
    return window.reduce((result, sample) => (stat === 'Sum' ? result + sample : Math.max(result, sample)), 0);
  }
}
