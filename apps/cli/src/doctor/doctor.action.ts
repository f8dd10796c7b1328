import { type Diagnosis, diagnose, type ModelDiagnosis, type ProviderDiagnosis } from '#audio';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { printable } from '../progress-bar.ts';
import { stopSignal } from '../stop-signal.ts';
import type { DoctorFlags } from './doctor.command.ts';

function describeProvider({ problem, model, real_time_factor, agreement_db }: ProviderDiagnosis): string {
  const findings = problem ? [problem] : [`works with ${model ?? ''}`];
  if (real_time_factor !== undefined) {
    findings.push(
      `real-time factor ${real_time_factor.toFixed(3)} (${(1 / real_time_factor).toFixed(1)} s of audio a second)`,
    );
  }
  if (agreement_db !== undefined) findings.push(`${agreement_db.toFixed(1)} dB from the CPU's stems`);
  return findings.join('; ');
}

function describeModel({ id, architecture, stems, licence, commercial_use, bundled, problem }: ModelDiagnosis): string {
  const origin = bundled ? `${architecture}, bundled` : architecture;
  const terms = `licence: ${licence}${commercial_use ? '' : ' (no grant of commercial use)'}`;
  return `${id} (${origin}): ${problem ?? `${stems.join(', ')}; ${terms}`}`;
}

function describeModels(models: Diagnosis['models']): string[] {
  if ('problem' in models) return [models.problem];
  return models.length > 0 ? models.map(describeModel) : ['None is installed.'];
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

/** Returns the exit code: a failure unless the models are intact and the chosen provider works. */
export async function runDoctor(flags: DoctorFlags): Promise<number> {
  const signal = stopSignal();
  console.error('Separating a test signal on each provider…');
  const diagnosis = await diagnose(separatorSettings(flags), signal);
  if (signal.aborted) return EXIT.interrupted;

  if (flags.json) console.log(JSON.stringify(diagnosis));
  else for (const [label = '', finding = ''] of describe(diagnosis)) console.log(label.padEnd(13) + printable(finding));
  return diagnosis.ok ? EXIT.ok : EXIT.failed;
}
