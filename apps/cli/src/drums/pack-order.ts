import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import {
  type AudioSelection,
  type DrumEdit,
  drumEditSchema,
  type DrumExportOptions,
  drumExportOptionsSchema,
  type DrumSettings,
  drumSettingsSchema,
  type SeparationOptions,
  separationOptionsSchema,
  StemhouseError,
} from '#audio';
import { selectionOf } from '../selection-flags.ts';
import type { DrumsFlags } from './drums.command.ts';

/** What the flags ask for. */
export interface PackOrder {
  selection: AudioSelection;
  separation: SeparationOptions | undefined;
  settings: DrumSettings;
  options: DrumExportOptions;
  edits: DrumEdit[];
  /** Those that the edits were made under. */
  editedSettings: DrumSettings;
}

const editFileSchema = z.object({ settings: drumSettingsSchema.optional(), edits: z.array(drumEditSchema) });

function check<Output>(schema: z.ZodType<Output>, value: unknown, nameOf: (path: PropertyKey[]) => string): Output {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const complaints = parsed.error.issues.slice(0, 3).map(({ path, message }) => `${nameOf(path)}: ${message}`);
  throw new StemhouseError('invalid_request', complaints.join('; '));
}

const flagOf = ([field]: PropertyKey[]): string => (field === 'cluster_count' ? '--clusters' : `--${String(field)}`);

async function readEditFile(path: string): Promise<z.output<typeof editFileSchema>> {
  let content: unknown;
  try {
    // The decoder drops the byte order mark that some editors write.
    content = JSON.parse(new TextDecoder().decode(await readFile(path)));
  } catch (cause) {
    const reason = cause instanceof SyntaxError ? 'is not JSON' : 'cannot be read';
    throw new StemhouseError('invalid_request', `--edits: ${path} ${reason}.`, { cause });
  }
  const file = Array.isArray(content) ? { edits: content } : content;
  return check(editFileSchema, file, (place) => `--edits: ${place.join('.') || path}`);
}

/** Checks the flags with the schemas that the API uses. A flag overrides the settings in the file of edits. */
export async function orderFromFlags(flags: DrumsFlags): Promise<PackOrder> {
  const { mode, sensitivity, clusters, alternates, quantize, selectedOnly, quality } = flags;
  if (quality !== undefined && !flags.separate) {
    throw new StemhouseError('invalid_request', '--quality has no meaning with --no-separate.');
  }
  const file = flags.edits === undefined ? undefined : await readEditFile(flags.edits);
  const given = Object.entries({ mode, sensitivity, cluster_count: clusters, alternates }).filter(
    ([, value]) => value !== undefined,
  );
  const settings = check(drumSettingsSchema, { ...file?.settings, ...Object.fromEntries(given) }, flagOf);
  const selection = selectionOf(flags);
  return {
    selection,
    separation: flags.separate
      ? check(separationOptionsSchema, { single_stem: 'drums', quality, ...selection }, flagOf)
      : undefined,
    settings,
    options: check(drumExportOptionsSchema, { quantize, selected_only: selectedOnly }, flagOf),
    edits: file?.edits ?? [],
    editedSettings: file?.settings ?? settings,
  };
}
