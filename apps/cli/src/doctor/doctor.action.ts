import { type Diagnosis, diagnose, type ModelDiagnosis, type ProviderDiagnosis } from '#audio';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { printable } from '../progress-bar.ts';
import { stopSignal } from '../stop-signal.ts';
import type { DoctorFlags } from './doctor.command.ts';

const describeAgreement = (decibels: number): string => `${decibels.toFixed(1)} dB from the CPU's stems`;

function describeProvider({ problem, model, real_time_factor, agreement_db }: ProviderDiagnosis): string {
  const findings = problem ? [problem] : [`works with ${model ?? ''}`];
  if (real_time_factor !== undefined) {
    findings.push(
      `real-time factor ${real_time_factor.toFixed(3)} (${(1 / real_time_factor).toFixed(1)} s of audio a second)`,
    );
  }
  if (agreement_db !== undefined) findings.push(describeAgreement(agreement_db));
  return findings.join('; ');
}

/** Counts by operator, since a graph's own shape arithmetic can put hundreds of small nodes there. */
function describeCpuNodes(nodes: string[]): string {
  if (nodes.length === 0) return 'no node on the CPU';
  const byOperator = Map.groupBy(nodes, (node) => node.slice(0, node.indexOf(' ')));
  return `placed on the CPU: ${[...byOperator].map(([operator, { length }]) => `${length} ${operator}`).join(', ')}`;
}

function describeRun({
  provider,
  problem,
  segment_seconds,
  cpu_nodes,
  agreement_db,
}: ModelDiagnosis['runs'][number]): string {
  const findings = [
    problem,
    segment_seconds !== undefined && `a segment in ${segment_seconds.toFixed(2)} s`,
    agreement_db !== undefined && describeAgreement(agreement_db),
    cpu_nodes && describeCpuNodes(cpu_nodes),
  ];
  return `  ${provider}: ${findings.filter(Boolean).join('; ')}`;
}

function describeModel(model: ModelDiagnosis): string[] {
  const { id, architecture, stems, licence, commercial_use, bundled, runs, problem } = model;
  const origin = bundled ? `${architecture}, bundled` : architecture;
  const terms = `licence: ${licence}${commercial_use ? '' : ' (no grant of commercial use)'}`;
  const damage = runs.length === 0 ? problem : undefined;
  return [`${id} (${origin}): ${damage ?? `${stems.join(', ')}; ${terms}`}`, ...runs.map(describeRun)];
}

function describeModels(models: Diagnosis['models']): string[] {
  if ('problem' in models) return [models.problem];
  return models.length > 0 ? models.flatMap(describeModel) : ['None is installed.'];
}

function describe(diagnosis: Diagnosis): string[][] {
  const { ffmpeg, models, providers, onnxruntime, threads, cache_directory, model_directory } = diagnosis;
  return [
    [
      'ffmpeg',
      'problem' in ffmpeg
        ? ffmpeg.problem
        : `${ffmpeg.version} (${ffmpeg.path})${ffmpeg.legacy ? '; old: fine for your own files, refused in production' : ''}`,
    ],
    ['onnxruntime', onnxruntime],
    ['threads', String(threads)],
    ['cache', cache_directory],
    ['models', model_directory],
    ...describeModels(models).map((finding) => ['', finding]),
    ...providers.map((provider) => [provider.name, describeProvider(provider)]),
  ];
}

/** Returns the exit code: a failure unless every model is intact and works on the chosen provider. */
export async function runDoctor(flags: DoctorFlags): Promise<number> {
  const signal = stopSignal();
  console.error('Separating a test signal on each provider and with each model…');
  const diagnosis = await diagnose(separatorSettings(flags), signal);
  if (signal.aborted) return EXIT.interrupted;

  if (flags.json) console.log(JSON.stringify(diagnosis));
  else for (const [label = '', finding = ''] of describe(diagnosis)) console.log(label.padEnd(13) + printable(finding));
  return diagnosis.ok ? EXIT.ok : EXIT.failed;
}
