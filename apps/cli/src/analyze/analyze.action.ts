import { analyzeFile, type FileAnalysis } from '#audio';
import { forEachFile } from '../each-input.ts';
import { printable } from '../progress-bar.ts';
import { selectionOf } from '../selection-flags.ts';
import { findInputs } from '../separate/find-inputs.ts';
import { stopSignal } from '../stop-signal.ts';
import type { AnalyzeFlags } from './analyze.command.ts';

function reportSuccess(input: string, { bpm, key, durationSeconds, warnings }: FileAnalysis, json: boolean): void {
  for (const warning of warnings) console.error(printable(`${input}: ${warning}`));
  if (json) console.log(JSON.stringify({ input, bpm, key, duration_seconds: durationSeconds, warnings }));
  else console.log(printable(`${input}: ${bpm === null ? 'no tempo' : `${bpm} BPM`}, ${key ?? 'no key'}`));
}

/** Returns the exit code. */
export async function runAnalyze(paths: string[], { json = false, ...flags }: AnalyzeFlags): Promise<number> {
  const signal = stopSignal();
  return forEachFile(await findInputs(paths), { signal, json, verb: 'analysed' }, async ({ path }) => {
    reportSuccess(path, await analyzeFile(path, { selection: selectionOf(flags), signal }), json);
    return false;
  });
}
