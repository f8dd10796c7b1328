import { stripVTControlCharacters } from 'node:util';
import { z } from 'zod';

const ROUTINE = /^\{"level":"(?:debug|info)"/;

const entrySchema = z.object({
  level: z.string(),
  msg: z.string().optional(),
  err: z.object({ message: z.string() }).optional(),
});

function summarize(line: string): string {
  try {
    const { level, msg, err } = entrySchema.parse(JSON.parse(line));
    return [level, ...new Set([msg, err?.message])].filter(Boolean).join(': ');
  } catch {
    // Not a log entry: a crash report, or a library writing on its own.
    return line;
  }
}

/** What the terminal should show of a line that a program wrote, if anything. */
export function noticeFor(line: string): string | undefined {
  if (ROUTINE.test(line) || line.trim() === '') return undefined;
  // A message may quote a user's file name, which must not steer the terminal.
  return stripVTControlCharacters(summarize(line)).replace(/[^\P{Cc}\n\t]/gu, '');
}
