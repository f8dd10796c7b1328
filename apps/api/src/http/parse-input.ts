import type { z } from 'zod';
import { StemhouseError } from '#domain';

const MAX_REPORTED_ISSUES = 5;
const MAX_ISSUE_LENGTH = 200;

export function parseInput<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value, { error: (issue) => (issue.input === undefined ? 'Required' : undefined) });
  if (result.success) return result.data;
  const faults = result.error.issues
    .slice(0, MAX_REPORTED_ISSUES)
    .map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': ').slice(0, MAX_ISSUE_LENGTH));
  throw new StemhouseError('invalid_request', `${faults.join('; ')}.`);
}
