import { basename } from 'node:path';
import { debug, isDebugging } from './debug.ts';
import { EXIT } from './exit-codes.ts';
import { printable } from './progress-bar.ts';
import { describePassedOver, type FoundFile, type Search } from './separate/find-inputs.ts';

interface Run {
  signal: AbortSignal;
  json: boolean;
  stopMessage?: string;
}

type Failure = Error & { code?: string; suggestions?: { description?: string; stems?: number }[] };

export function reportFailure(input: string, failure: unknown, json: boolean): void {
  const { code = 'internal_error', message, cause, suggestions } = failure as Failure;
  console.error(printable(`error: ${input}: ${message}`));
  for (const { description, stems } of suggestions ?? []) {
    console.error(
      printable(`  try: ${description === undefined ? `--stems ${stems ?? 4}` : `--describe "${description}"`}`),
    );
  }
  if (isDebugging()) debug('cause', failure);
  else if (code === 'internal_error' || code === 'inference_crashed') console.error(cause ?? failure);
  if (json) console.log(JSON.stringify({ input, error: { code, message, suggestions } }));
}

/** Goes on past an input that fails, and returns the exit code. `label` is for the input's progress bar. */
export async function forEachInput<Input extends { path: string }>(
  inputs: Input[],
  { signal, json, stopMessage = 'Stopped.' }: Run,
  work: (input: Input, label: string) => Promise<void>,
): Promise<number> {
  let exitCode: number = EXIT.ok;
  for (const [index, input] of inputs.entries()) {
    try {
      await work(input, (inputs.length > 1 ? `[${index + 1}/${inputs.length}] ` : '') + basename(input.path));
    } catch (error) {
      if (signal.aborted) {
        console.error(stopMessage);
        return EXIT.interrupted;
      }
      reportFailure(input.path, error, json);
      exitCode = EXIT.failed;
    }
  }
  return exitCode;
}

/** Goes through the files that a search found, and ends a batch with a count. `work` returns true if it skipped one. */
export async function forEachFile(
  { inputs, passedOver }: Search,
  { verb, ...run }: Run & { verb: string },
  work: (file: FoundFile, label: string) => Promise<boolean>,
): Promise<number> {
  const counts = { done: 0, skipped: 0 };
  const exitCode = await forEachInput(inputs, run, async (input, label) => {
    if ('error' in input) throw input.error;
    counts[(await work(input, label)) ? 'skipped' : 'done']++;
  });
  const { done, skipped } = counts;
  const leftOut = describePassedOver(passedOver);
  if (exitCode !== EXIT.interrupted && (inputs.length !== 1 || leftOut)) {
    const failed = inputs.length - done - skipped;
    console.error(printable(`${done} ${verb}, ${skipped ? `${skipped} skipped, ` : ''}${failed} failed.${leftOut}`));
  }
  return exitCode;
}
