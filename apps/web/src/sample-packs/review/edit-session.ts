import { ApiError, unwrap, withRetries } from '#client';
import { type DrumAnalysis, type DrumEdit, type DrumPack, replayEdits, sendableCount, StemhouseError } from '#domain';
import { api, describeError, plural } from '#ui';
import { packPath } from '../pack-queries.ts';
import { type PackLog, rebaseEdits, type Unsaved } from './rebase-edits.ts';

export interface SessionState {
  analysis: DrumAnalysis;
  log: DrumEdit[];
  kit: DrumPack;
  saving: 'saved' | 'saving' | 'stalled';
  /** Why the last edit was refused, or what became of it. */
  message: string | undefined;
}

export const fetchLog = (id: string): Promise<PackLog> => unwrap(api.GET('/v1/sample-packs/{id}/edits', packPath(id)));

/**
 * A pack under review. An edit shows at once, by the same replay that the service runs, and is sent in the background.
 * Until it is confirmed it is also kept in the tab's storage, so that a reload loses nothing.
 */
export class EditSession {
  readonly #packId: string;
  readonly #storageKey: string;
  readonly #listeners = new Set<() => void>();
  #confirmed: PackLog;
  #unsaved: DrumEdit[] = [];
  #state: SessionState;
  #syncing: Promise<void> | undefined;
  #isBehind = false;

  constructor(packId: string, log: PackLog) {
    this.#packId = packId;
    this.#storageKey = `stemhouse.unsaved-edits.${packId}`;
    this.#confirmed = log;
    this.#state = this.#replayed(this.#rebase(this.#recall()));
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly state = (): SessionState => this.#state;

  /** The pack after these edits, or undefined if they cannot be made; the state's message then says why. */
  apply(...edits: DrumEdit[]): DrumPack | undefined {
    const log = [...this.#state.log, ...edits];
    try {
      const kit = replayEdits(this.#confirmed.analysis, log);
      this.#unsaved.push(...edits);
      this.#remember();
      this.#publish({ log, kit, message: undefined });
      this.catchUp();
      return kit;
    } catch (error) {
      if (!(error instanceof StemhouseError)) throw error;
      this.say(error.message);
      return undefined;
    }
  }

  say(message: string | undefined): void {
    this.#publish({ message });
  }

  /** Sends what is unsaved, and reads the log again if the service is known to have reached a later revision. */
  catchUp(latestRevision = 0): void {
    this.#isBehind ||= latestRevision > this.#confirmed.revision + this.#unsaved.length;
    // The state shows the failure.
    this.saved().catch(() => undefined);
  }

  /** Resolves to the revision on show, once the service has every edit. */
  readonly saved = async (): Promise<number> => {
    while (this.#isBehind || this.#unsaved.length > 0) {
      await (this.#syncing ??= this.#syncOnce().finally(() => (this.#syncing = undefined)));
    }
    return this.#confirmed.revision;
  };

  async #syncOnce(): Promise<void> {
    try {
      if (this.#unsaved.length > 0) this.#publish({ saving: 'saving' });
      await (this.#isBehind ? this.#reread() : this.#send());
      this.#remember();
      if (this.#unsaved.length === 0) this.#publish({ saving: 'saved' });
    } catch (error) {
      this.#publish({ saving: 'stalled', message: describeError(error) });
      throw error;
    }
  }

  async #send(): Promise<void> {
    const edits = this.#unsaved.slice(0, sendableCount(this.#unsaved));
    const request = { ...packPath(this.#packId), body: { base_revision: this.#confirmed.revision, edits } };
    try {
      const send = (): Promise<{ revision: number }> => unwrap(api.POST('/v1/sample-packs/{id}/edits', request));
      const { revision } = await withRetries(send, { maxRetries: 3 });
      this.#confirmed = { ...this.#confirmed, revision, edits: [...this.#confirmed.edits, ...edits] };
      this.#unsaved.splice(0, edits.length);
    } catch (error) {
      // These say nothing against the edits, which are kept and sent again.
      if (!(error instanceof ApiError) || error.status >= 500 || [401, 429].includes(error.status)) throw error;
      if (error.code === 'edit_conflict') {
        this.#isBehind = true;
      } else {
        this.#unsaved = [];
        this.#publish(this.#replayed(`That edit was not saved. ${error.message}`));
      }
    }
  }

  async #reread(): Promise<void> {
    const log = await fetchLog(this.#packId);
    const unsaved = { baseRevision: this.#confirmed.revision, edits: this.#unsaved };
    this.#confirmed = log;
    this.#isBehind = false;
    this.#publish(this.#replayed(this.#rebase(unsaved)));
  }

  /** Returns what the user should be told, if anything. */
  #rebase(unsaved: Unsaved): string | undefined {
    const { kept, lost } = rebaseEdits(this.#confirmed, unsaved);
    this.#unsaved = kept;
    this.#remember();
    return lost > 0
      ? `This pack was changed elsewhere, so ${plural(lost, 'edit')} of yours no longer applied.`
      : undefined;
  }

  #replayed(message: string | undefined): SessionState {
    const { analysis, edits } = this.#confirmed;
    const log = [...edits, ...this.#unsaved];
    const saving = this.#unsaved.length > 0 ? 'saving' : 'saved';
    return { analysis, log, kit: replayEdits(analysis, log), saving, message };
  }

  #recall(): Unsaved {
    const none = { baseRevision: this.#confirmed.revision, edits: [] };
    try {
      return (JSON.parse(sessionStorage.getItem(this.#storageKey) ?? 'null') as Unsaved | null) ?? none;
    } catch {
      return none;
    }
  }

  #remember(): void {
    const unsaved: Unsaved = { baseRevision: this.#confirmed.revision, edits: this.#unsaved };
    try {
      if (unsaved.edits.length === 0) sessionStorage.removeItem(this.#storageKey);
      else sessionStorage.setItem(this.#storageKey, JSON.stringify(unsaved));
    } catch {
      // Storage is full or switched off. The edits are still on their way to the service.
    }
  }

  #publish(change: Partial<SessionState>): void {
    this.#state = { ...this.#state, ...change };
    for (const listener of this.#listeners) listener();
  }
}
