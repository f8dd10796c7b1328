import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { type Schemas, unwrap } from '#client';
import { api, queryClient } from '#ui';

export type Pack = Schemas['SamplePack'];
export type PackSummary = Schemas['SamplePackSummary'];

const PROGRESS_POLL_MS = 500;
/** Often enough to notice what another tab has done. */
const REVISION_POLL_MS = 10_000;

export const isUnfinished = ({ status }: Pick<Pack, 'status'>): boolean =>
  status === 'queued' || status === 'processing';

export const packPath = (id: string): { params: { path: { id: string } } } => ({ params: { path: { id } } });

export function usePack(id: string): UseQueryResult<Pack> {
  return useQuery({
    queryKey: ['sample-pack', id],
    queryFn: () => unwrap(api.GET('/v1/sample-packs/{id}', packPath(id))),
    refetchInterval: ({ state: { data } }) => data && (isUnfinished(data) ? PROGRESS_POLL_MS : REVISION_POLL_MS),
  });
}

/** Shows the pack that a change answered with, ahead of any poll that is still on its way. */
export async function showPack(pack: Pack): Promise<void> {
  const queryKey = ['sample-pack', pack.pack_id];
  await queryClient.cancelQueries({ queryKey });
  queryClient.setQueryData(queryKey, pack);
}
