import { type Diagnosis, diagnose, type ProviderDiagnosis } from '#audio';
import { separatorSettings } from '../engine-flags.ts';
import { EXIT } from '../exit-codes.ts';
import { stopSignal } from '../stop-signal.ts';
import type { DoctorFlags } from './doctor.command.ts';

function describeProvider({ problem, real_time_factor, agreement_db }: ProviderDiagnosis): string {
  const findings = problem ? [problem] : ['works'];
  if (real_time_factor !== undefined) {
    findings.push(
      `real-time factor ${real_time_factor.toFixed(3)} (${(1 / real_time_factor).toFixed(1)} s of audio a second)`,
    );
  }
  if (agreement_db !== undefined) findings.push(`${agreement_db.toFixed(1)} dB from the CPU's stems`);
  return findings.join('; ');
}

function describe({ ffmpeg, model, providers, onnxruntime, threads, cache_directory }: Diagnosis): string[][] {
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
    [
      'model',
      'problem' in model ? model.problem : `${model.id} (${model.stems.join(', ')}); licence: ${model.licence}`,
    ],
    ...providers.map((provider) => [provider.name, describeProvider(provider)]),
  ];
}

/** Returns the exit code: a failure unless the chosen provider works. */
export async function runDoctor(flags: DoctorFlags): Promise<number> {
  const signal = stopSignal();
  console.error('Separating a test signal on each provider…');
  const diagnosis = await diagnose(separatorSettings(flags), signal);
  if (signal.aborted) return EXIT.interrupted;

  if (flags.json) console.log(JSON.stringify(diagnosis));
  else for (const [label = '', finding = ''] of describe(diagnosis)) console.log(label.padEnd(13) + finding);
  return diagnosis.ok ? EXIT.ok : EXIT.failed;
}
