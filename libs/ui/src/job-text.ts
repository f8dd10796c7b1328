import type { Job, JobSummary } from '#client';
import { stemLabel } from '#domain';
import { capitalise, formatMoment } from './format.ts';

type Config = JobSummary['config'];

type Order = Pick<Job, 'config' | 'stem_names'>;

function describeStems({ config: { description }, stem_names = [] }: Order): string {
  if (description !== undefined) return `“${description}”`;
  return stem_names.length === 1 ? `${stemLabel(stem_names.join())} only` : `${stem_names.length} stems`;
}

/** Such as `0:45 to 1:15`. Undefined for the whole. */
export function describeStretch({ start_seconds = 0, end_seconds }: Config): string | undefined {
  if (end_seconds !== undefined) return `${formatMoment(start_seconds)} to ${formatMoment(end_seconds)}`;
  return start_seconds > 0 ? `from ${formatMoment(start_seconds)}` : undefined;
}

/** Such as `4 stems · Balanced · WAV`, with the model if one was chosen. */
export function describeConfig(job: Order): string {
  const { config } = job;
  const { quality, format, model, ensemble } = config;
  const parts = [describeStems(job), capitalise(quality), format.toUpperCase(), ensemble ? 'Ensemble' : model];
  const part = [config.audio_track && `Track ${config.audio_track}`, describeStretch(config)];
  return [...part, ...parts].filter(Boolean).join(' · ');
}

/** What a described job's stem holds, such as `Everything but the drums`. */
export function describeStem({ interpretation }: Pick<JobSummary, 'interpretation'>, stem: string): string | undefined {
  if (!interpretation || (stem !== 'target' && stem !== 'residual')) return undefined;
  return capitalise(interpretation[stem]);
}
