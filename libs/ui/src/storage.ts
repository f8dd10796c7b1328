/** localStorage as JSON. It may be full or switched off, and then nothing is remembered but everything works. */
export const remembered = {
  get(key: string): unknown {
    try {
      return JSON.parse(localStorage.getItem(`stemhouse.${key}`) ?? 'null') ?? undefined;
    } catch {
      return undefined;
    }
  },

  set(key: string, value: unknown): void {
    try {
      if (value === undefined) localStorage.removeItem(`stemhouse.${key}`);
      else localStorage.setItem(`stemhouse.${key}`, JSON.stringify(value));
    } catch {
      // See above.
    }
  },

  keys(prefix: string): string[] {
    try {
      const stored = Object.keys(localStorage).filter((key) => key.startsWith(`stemhouse.${prefix}`));
      return stored.map((key) => key.slice('stemhouse.'.length));
    } catch {
      return [];
    }
  },
};
