import type { FromFrame, ToFrame } from '../messages';

// Taken before the agent's scripts run, which may have a `parent` of their own.
const app = window.parent;

export function send(message: FromFrame): void {
  app.postMessage(message, '*');
}

export function on<Type extends ToFrame['type']>(
  type: Type,
  handle: (message: Extract<ToFrame, { type: Type }>) => void,
): void {
  addEventListener('message', ({ source, data }: MessageEvent<ToFrame | undefined>) => {
    if (source === app && data?.type === type) handle(data as Extract<ToFrame, { type: Type }>);
  });
}

/** Listens before the agent's own handlers, which may stop an event. */
export function capture<Type extends keyof WindowEventMap>(
  type: Type,
  handle: (event: WindowEventMap[Type]) => void,
  signal?: AbortSignal,
): void {
  addEventListener(type, handle, { capture: true, signal });
}

/** Puts something in the place of what a sandbox takes away. */
export function provide(owner: object, name: string, value: unknown): void {
  Object.defineProperty(owner, name, { value, configurable: true, writable: true });
}

/** Runs `work` once, a little after the first of any number of calls. */
export function soon(work: () => void, delayMs: number): () => void {
  let timer: number | undefined;
  return () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      work();
    }, delayMs);
  };
}
