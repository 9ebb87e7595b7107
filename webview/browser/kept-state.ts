import { isRecord } from '../../src/core/json';

type State = Record<string, unknown>;

/** Lists are joined and tables filled in, so that no tab's words replace another's. */
function merged(older: State, newer: State): State {
  const fields = Object.entries(newer).map(([name, value]): [string, unknown] => {
    const before = older[name];
    if (Array.isArray(before) && Array.isArray(value))
      return [
        name,
        [
          ...new Map(
            [before, value].flat().map((item: unknown) => [JSON.stringify(item), item]),
          ).values(),
        ],
      ];
    return [name, isRecord(before) && isRecord(value) ? { ...before, ...value } : value];
  });
  return { ...older, ...Object.fromEntries(fields) };
}

/** What a page keeps in the browser. Each tab writes its own, and a new one takes in all that is there. */
export class KeptState {
  private readonly prefix: string;
  private readonly key: string;

  constructor(page: string) {
    this.prefix = `signoff ${page} `;
    this.key = `${this.prefix}${Date.now()} ${Math.random()}`;
  }

  load(): unknown {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      const states = keys
        .map((key) => JSON.parse(localStorage.getItem(key) ?? '') as { at: number; state: State })
        .sort((a, b) => a.at - b.at)
        .map(({ state }) => state);
      if (states.length === 0) return undefined;
      const state = states.reduce(merged);
      // A tab that is still open writes its own again.
      if (this.keep(state))
        for (const key of keys) if (key !== this.key) localStorage.removeItem(key);
      return state;
    } catch {
      return undefined;
    }
  }

  /** Says whether the browser took it. */
  keep(state: unknown): boolean {
    try {
      localStorage.setItem(this.key, JSON.stringify({ at: Date.now(), state }));
      return true;
    } catch {
      return false;
    }
  }
}
