import { z } from 'zod';
import { StemhouseError } from '#domain';

const MAX_REPORTED_ISSUES = 5;
const MAX_ISSUE_LENGTH = 200;

export function parseInput<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  // `safeParse` would put every issue into words, and a long array can have tens of thousands.
  const context: z.core.ParseContextInternal = {
    async: false,
    error: (issue: z.core.$ZodRawIssue) => (issue.input === undefined ? 'Required' : undefined),
  };
  const result = schema._zod.run({ value, issues: [] }, context) as z.core.ParsePayload<z.output<Schema>>;
  if (result.issues.length === 0) return result.value;
  const faults = result.issues
    .slice(0, MAX_REPORTED_ISSUES)
    .map((issue) => z.core.util.finalizeIssue(issue, context, z.config()))
    .map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': ').slice(0, MAX_ISSUE_LENGTH));
  throw new StemhouseError('invalid_request', `${faults.join('; ')}.`);
}
