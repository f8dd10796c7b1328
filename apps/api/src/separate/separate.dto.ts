import { z } from 'zod';
import { type SeparationOptions, separationOptionsSchema, stemsDependOnModels } from '#domain';
import { parseInput } from '../http/parse-input.ts';
import { termsOf } from '../jobs/job-order.ts';
import { webhookUrlSchema } from '../jobs/job.dto.ts';
import type { FormFields } from './read-form.ts';
import type { JobTerms } from './separate.service.ts';

export const FILE_FIELD = 'audio';

const { stems } = separationOptionsSchema.shape;
const sourceUrlSchema = z
  .string()
  .describe(`A public HTTPS address to fetch the file from, in place of \`${FILE_FIELD}\`.`);

/** A job's `config`, laid flat beside the other fields. */
const fieldsSchema = separationOptionsSchema.extend({
  stems: stems
    .unwrap()
    .optional()
    .meta({
      default: 2,
      description: `${stems.description ?? ''} Left out, it is 4 where \`split\` or \`model\` needs that.`,
    }),
  source_url: sourceUrlSchema.optional(),
  webhook_url: webhookUrlSchema,
});

export const separateJsonSchema = fieldsSchema.extend({ source_url: sourceUrlSchema });

/** For the OpenAPI document. */
export const separateFormSchema = z.strictObject({
  [FILE_FIELD]: z.string().meta({ format: 'binary', description: 'The audio or video file.' }).optional(),
  ...fieldsSchema.shape,
});

type SeparateFields = z.infer<typeof fieldsSchema>;

/** More than any field takes, so a list that is cut here is still refused. */
const MAX_LIST_ITEMS = 32;

/** A form holds only text. Where a field does not take it as it is, it is read as JSON (`4`, `true`, `{…}`) or a list. */
function typedValue(name: string, text: string): unknown {
  const schemas: Partial<Record<string, z.ZodType>> = fieldsSchema.shape;
  const schema = Object.hasOwn(schemas, name) ? schemas[name] : undefined;
  if (!schema) return text;
  // In lower case too, for `MP3` and for Python's `True`.
  const word = text.trim().toLowerCase();
  const list = word.split(',', MAX_LIST_ITEMS).map((item) => item.trim());
  const readings = [text, word, parseJson(text), parseJson(word), list].filter((reading) => reading !== undefined);
  return readings.find((reading) => schema.safeParse(reading).success) ?? parseJson(text) ?? text;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function parseFormFields(fields: FormFields): SeparateFields {
  const typed = Object.entries(fields).map(([name, text]) => [name, typedValue(name, text)]);
  return parseInput(fieldsSchema, Object.fromEntries(typed));
}

type CanPlan = (options: SeparationOptions) => Promise<boolean>;

/** Two stems hold no drums to split, and a model with its own stems delivers those only in place of four. */
async function withStemCount(
  config: Omit<SeparateFields, 'source_url' | 'webhook_url'>,
  canPlan: CanPlan,
): Promise<SeparationOptions> {
  if (config.stems !== undefined) return { ...config, stems: config.stems };
  const [two, four] = [
    { ...config, stems: 2 },
    { ...config, stems: 4 },
  ] as const;
  return stemsDependOnModels(four) && !(await canPlan(two)) && (await canPlan(four)) ? four : two;
}

export async function readFields<Fields extends SeparateFields>(
  fields: Fields,
  canPlan: CanPlan,
): Promise<JobTerms & { sourceUrl: Fields['source_url'] }> {
  const { source_url, webhook_url, ...given }: SeparateFields = fields;
  const config = await withStemCount(given, canPlan);
  return { ...termsOf({ config, webhook_url }), sourceUrl: source_url };
}
