import { MutationCache, QueryCache, QueryClient, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { ApiError, type Schemas, unwrap } from '#client';
import { accessToken, anonymous, api, forgetAccessToken } from './session.ts';

const PROFILE_KEY = ['profile'];
const isUnauthorized = (error: Error): boolean => error instanceof ApiError && error.status === 401;
export const isSuspension = (error: unknown): boolean =>
  error instanceof ApiError && error.code === 'account_suspended';

function recheckSession(error: Error): void {
  if (isSuspension(error)) void queryClient.invalidateQueries({ queryKey: PROFILE_KEY }, { cancelRefetch: false });
  if (!isUnauthorized(error)) return;
  forgetAccessToken();
  void queryClient.invalidateQueries({ queryKey: PROFILE_KEY });
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({
    onError: (error, { queryKey }) => (queryKey[0] === PROFILE_KEY[0] ? undefined : recheckSession(error)),
  }),
  mutationCache: new MutationCache({ onError: recheckSession }),
  defaultOptions: {
    queries: { retry: (failures, error) => failures < 2 && !(error instanceof ApiError && error.status < 500) },
    // A click while offline should fail now, not take effect by surprise later.
    mutations: { networkMode: 'always' },
  },
});

/** Reloads what is on show. Credits, jobs and files all bear on one another, so any change calls this. */
export const refreshAll = (): Promise<void> => queryClient.invalidateQueries();

async function fetchProfile(mayRetry = true): Promise<Schemas['Profile'] | null> {
  if (!(await accessToken())) return null;
  try {
    return await unwrap(api.GET('/v1/me'));
  } catch (error) {
    if (!mayRetry || !isUnauthorized(error as Error)) throw error;
    forgetAccessToken();
    return fetchProfile(false);
  }
}

/** Its data is null when nobody is signed in. A suspension withdraws it, so that the app gives way to the news. */
export function useSession(): Pick<UseQueryResult<Schemas['Profile'] | null>, 'data' | 'error' | 'refetch'> {
  const { data, error, refetch } = useQuery({
    queryKey: PROFILE_KEY,
    queryFn: () => fetchProfile(),
    staleTime: 60_000,
  });
  return { data: isSuspension(error) ? undefined : data, error, refetch };
}

/** For the pages behind sign-in. */
export function useProfile(): Schemas['Profile'] {
  const { data } = useSession();
  if (!data) throw new Error('This page needs a signed-in user.');
  return data;
}

/** Asked for without credentials, so that they also reach a user whose session is refused. */
export function useOperatorLinks(): Partial<Schemas['Links']> {
  const queryFn = (): Promise<Schemas['Links']> => unwrap(anonymous.GET('/v1/links'));
  return useQuery({ queryKey: ['links'], queryFn, staleTime: 'static' }).data ?? {};
}
