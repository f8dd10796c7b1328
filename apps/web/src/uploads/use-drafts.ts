import { useSyncExternalStore } from 'react';
import { useProfile } from '#ui';
import { type Draft, DraftStore } from './draft-store.ts';

/** Making a store resumes uploads, which must happen once however often React renders. */
const stores = new Map<string, DraftStore>();

function storeOf(userId: string): DraftStore {
  const store = stores.get(userId) ?? new DraftStore(userId);
  stores.set(userId, store);
  return store;
}

export const useDraftStore = (): DraftStore => storeOf(useProfile().id);

export function useDrafts(): Draft[] {
  const store = useDraftStore();
  return useSyncExternalStore(store.subscribe, store.list);
}
