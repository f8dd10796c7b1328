import { z } from 'zod';

export class ConfigError extends Error {
  override readonly name = 'ConfigError';
}

/** Validates the environment and reports every fault at once, by name and never by value. */
export function loadConfig<Schema extends z.ZodType>(
  schema: Schema,
  environment: Record<string, string | undefined>,
): z.output<Schema> {
  // Task definitions and compose files often pass an unset variable as an empty string.
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ''));
  const result = schema.safeParse(given, { error: (issue) => (issue.input === undefined ? 'is required' : undefined) });
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => `  ${String(path[0])}: ${message}`);
  throw new ConfigError(['The configuration is not valid:', ...faults].join('\n'));
}

export const positiveInteger = (): z.ZodCoercedNumber => z.coerce.number().int().positive();

export const portNumber = (): z.ZodCoercedNumber => z.coerce.number().int().min(0).max(65535);

export const httpUrl = (): z.ZodURL => z.url({ protocol: /^https?$/ });

export function commaSeparated<Item extends z.ZodType<unknown, string>>(
  item: Item,
): z.ZodType<z.output<Item>[], string> {
  return z
    .string()
    .transform((text) => text.split(/\s*,\s*/).flatMap((part) => part.trim() || []))
    .pipe(z.array(item));
}
