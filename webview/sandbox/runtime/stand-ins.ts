import { provide, send, soon } from './channel';

/* What a page expects of a browser, and a sandbox refuses. */

const STORAGE_LIMIT = 5_000_000;
const CONFIRM_MS = 10_000;

function storageOf(items: Map<string, string>, onChange: () => void): Storage {
  const methods = {
    getItem: (key: unknown) => items.get(String(key)) ?? null,
    key: (index: number) => [...items.keys()][index] ?? null,
    setItem: (key: unknown, value: unknown): void => {
      const next = new Map(items).set(String(key), String(value));
      if ([...next].flat().reduce((sum, text) => sum + text.length, 0) > STORAGE_LIMIT)
        throw new DOMException('The storage is full.', 'QuotaExceededError');
      items.set(String(key), String(value));
      onChange();
    },
    removeItem: (key: unknown) => (items.delete(String(key)), onChange()),
    clear: () => (items.clear(), onChange()),
  };
  return new Proxy({} as Storage, {
    get(_target, key): unknown {
      if (key === 'length') return items.size;
      return key in methods ? methods[key as keyof typeof methods] : items.get(String(key));
    },
    set: (_target, key, value) => (methods.setItem(key, value), true),
    deleteProperty: (_target, key) => (methods.removeItem(key), true),
    has: (_target, key) => items.has(String(key)) || key in methods,
    ownKeys: () => [...items.keys()],
    getOwnPropertyDescriptor: (_target, key) =>
      items.has(String(key))
        ? { value: items.get(String(key)), enumerable: true, configurable: true, writable: true }
        : undefined,
  });
}

/** Only a page's `localStorage` is kept: it is the one that is given `stored`. */
export function provideStorage(stored?: Record<string, string>): void {
  const items = new Map(Object.entries(stored ?? {}));
  const keep = soon(() => stored && send({ type: 'storage', items: Object.fromEntries(items) }), 0);
  provide(window, 'localStorage', storageOf(items, keep));
  provide(
    window,
    'sessionStorage',
    storageOf(new Map(), () => undefined),
  );
  const cookies = new Map<string, string>();
  Object.defineProperty(document, 'cookie', {
    configurable: true,
    get: () => [...cookies.values()].join('; '),
    set(cookie: string): void {
      const [pair = ''] = cookie.split(';');
      cookies.set(pair.split('=')[0] ?? '', pair.trim());
    },
  });
}

/** A frame cannot wait for an answer, so `confirm` is true when it is asked a second time. */
export function provideDialogs(): void {
  const notice = (text: string): void => send({ type: 'notice', text: text.slice(0, 500) });
  let asked = { text: '', at: 0 };
  provide(window, 'alert', (text: unknown = '') => notice(String(text)));
  provide(window, 'confirm', (given: unknown = '') => {
    const [text, at] = [String(given), Date.now()];
    const isRepeated = asked.text === text && at - asked.at < CONFIRM_MS;
    asked = { text, at: isRepeated ? 0 : at };
    if (!isRepeated) notice(`${text} (To confirm, do it again.)`);
    return isRepeated;
  });
  provide(window, 'prompt', (text: unknown = '') => {
    send({
      type: 'problem',
      text: `prompt() cannot ask "${String(text).slice(0, 200)}" here. It needs a field in the page.`,
    });
    return null;
  });
}
