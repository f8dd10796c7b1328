import { ProcessingError, type Schemas, unwrap, withRetries } from '#client';
import type { DrumExportOptions } from '#domain';
import { api } from '#ui';
import { isUnfinished, packPath } from './pack-queries.ts';

export type PackExport = Schemas['SamplePackExport'];

const POLL_MS = 400;

export const fetchExport = (id: string): Promise<PackExport> =>
  withRetries(() => unwrap(api.GET('/v1/sample-pack-exports/{id}', packPath(id))), { maxRetries: 4 });

/** Resolves once the files of that revision exist, which is at once if they were asked for before. */
export async function buildExport(
  packId: string,
  body: DrumExportOptions & { revision?: number },
  onProgress?: (fraction: number) => void,
): Promise<PackExport> {
  const start = (): Promise<PackExport> =>
    unwrap(api.POST('/v1/sample-packs/{id}/exports', { ...packPath(packId), body }));
  let built = await withRetries(start, { maxRetries: 2 });
  while (isUnfinished(built)) {
    onProgress?.(built.progress / 100);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    built = await fetchExport(built.export_id);
  }
  if (built.zip) return built;
  throw new ProcessingError(built.error_code ?? built.status, built.error ?? 'The export was not made.');
}
