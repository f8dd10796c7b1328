import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { type Schemas, unwrap } from '#client';
import { api, queryClient } from '#ui';

const BALANCE_KEY = ['balance'];

export function useBalance(): number | undefined {
  return useQuery({ queryKey: BALANCE_KEY, queryFn: () => unwrap(api.GET('/v1/me/credits')) }).data?.balance;
}

export const refreshBalance = (): void => void queryClient.invalidateQueries({ queryKey: BALANCE_KEY });

export function usePricing(): UseQueryResult<Schemas['Pricing']> {
  return useQuery({ queryKey: ['pricing'], queryFn: () => unwrap(api.GET('/v1/pricing')), staleTime: Infinity });
}

export function usePacks(): UseQueryResult<Schemas['CreditPacks']> {
  return useQuery({ queryKey: ['packs'], queryFn: () => unwrap(api.GET('/v1/billing/packs')), staleTime: Infinity });
}
