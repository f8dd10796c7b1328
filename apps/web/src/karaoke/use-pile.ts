import { useSyncExternalStore } from 'react';
import { useProfile } from '#ui';
import { type Pile, PileStore } from './pile-store.ts';

const stores = new Map<string, PileStore>();

function storeOf(userId: string): PileStore {
  const store = stores.get(userId) ?? new PileStore(userId);
  stores.set(userId, store);
  return store;
}

export function usePile(): [Pile, PileStore] {
  const store = storeOf(useProfile().id);
  return [useSyncExternalStore(store.subscribe, store.snapshot), store];
}
