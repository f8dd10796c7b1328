import { createStore, del, get, set } from 'idb-keyval';

/** Keeping a file copies it, so a larger one is asked for again instead. */
const MAX_KEPT_BYTES = 256 * 1024 * 1024;

const store = createStore('stemhouse', 'uploads');
const ignore = (): undefined => undefined;

/** Copies of the files that are being uploaded, to carry on after a reload. Without room or permission, none are kept. */
export const keptFiles = {
  async keep(draftId: string, file: File): Promise<void> {
    if (file.size <= MAX_KEPT_BYTES) await set(draftId, file, store).catch(ignore);
  },
  find: (draftId: string): Promise<File | undefined> => get<File>(draftId, store).catch(ignore),
  forget: (draftId: string): Promise<void> => del(draftId, store).catch(ignore),
};
