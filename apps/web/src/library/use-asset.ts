import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { type Asset, unwrap } from '#client';
import { api } from '#ui';

export function useAsset(id: string): UseQueryResult<Asset> {
  return useQuery({
    queryKey: ['asset', id],
    queryFn: () => unwrap(api.GET('/v1/assets/{id}', { params: { path: { id } } })),
  });
}
