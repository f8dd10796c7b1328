import type { Command } from 'commander';
import { addEngineFlags, type EngineFlags } from '../engine-flags.ts';

export interface DoctorFlags extends EngineFlags {
  json?: boolean;
}

export function registerDoctorCommand(program: Command): void {
  const command = program
    .command('doctor')
    .description('Check ffmpeg, the models and each provider, and measure their speed')
    .option('--json', 'print the report as JSON');

  addEngineFlags(command).action(async (flags: DoctorFlags) => {
    const { runDoctor } = await import('./doctor.action.ts');
    process.exitCode = await runDoctor(flags);
  });
}
