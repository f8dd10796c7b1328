import type { Adapter, AdapterPayload } from 'oidc-provider';

/** Holds one kind of the provider's records. None outlives a sign-in, so none needs to outlive the process. */
export class MemoryStore implements Adapter {
  private readonly records = new Map<string, AdapterPayload>();

  constructor(private readonly model: string) {}

  upsert(id: string, payload: AdapterPayload, expiresInSeconds = 0): Promise<void> {
    // With no session of its own, the provider asks who you are every time, so anyone can switch users.
    if (this.model !== 'Session') {
      this.records.set(id, payload);
      setTimeout(() => this.records.delete(id), expiresInSeconds * 1000).unref();
    }
    return Promise.resolve();
  }

  find(id: string): Promise<AdapterPayload | undefined> {
    return Promise.resolve(this.records.get(id));
  }

  findByUid(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  findByUserCode(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  consume(id: string): Promise<void> {
    const record = this.records.get(id);
    if (record) record.consumed = Math.floor(Date.now() / 1000);
    return Promise.resolve();
  }

  destroy(id: string): Promise<void> {
    this.records.delete(id);
    return Promise.resolve();
  }

  revokeByGrantId(grantId: string): Promise<void> {
    for (const [id, record] of this.records) if (record.grantId === grantId) this.records.delete(id);
    return Promise.resolve();
  }
}
