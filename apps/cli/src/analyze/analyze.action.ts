import { analyzeFile, type FileAnalysis } from '#audio';
import { forEachInput } from '../each-input.ts';
import { printable } from '../progress-bar.ts';
import { findInputs } from '../separate/find-inputs.ts';
import { stopSignal } from '../stop-signal.ts';
import type { AnalyzeFlags } from './analyze.command.ts';

function reportSuccess(input: string, { bpm, key, durationSeconds, warnings }: FileAnalysis, json: boolean): void {
  for (const warning of warnings) console.error(printable(`${input}: ${warning}`));
  if (json) console.log(JSON.stringify({ input, bpm, key, duration_seconds: durationSeconds, warnings }));
  else console.log(printable(`${input}: ${bpm === null ? 'no tempo' : `${bpm} BPM`}, ${key ?? 'no key'}`));
}

/** Returns the exit code. */
export async function runAnalyze(paths: string[], { json = false }: AnalyzeFlags): Promise<number> {
  const signal = stopSignal();
  return forEachInput(await findInputs(paths), { signal, json }, async (input) => {
    if ('error' in input) throw input.error;
    reportSuccess(input.path, await analyzeFile(input.path, { signal }), json);
  });
}
