import type { Disposable } from '../../store/watch';
import type { Model } from '../model/model';

export interface ModelSettings {
  currentModel(wish: { preferred?: string; needsTools: boolean }): Promise<Model>;
  mayEdit(): boolean;
  timeoutMs(): number;
}

/** What differs between a window and a server, for the code that follows reviews in both. */
export interface FrontEnd {
  /** Puts a failure into words. */
  explain: (error: unknown) => string;
  /** Tells the person of a failure that nothing waits on. */
  report: (error: unknown) => void;
  folders: () => string[];
  models: () => Promise<ModelSettings>;
}

/** Wraps a listener, so that its failure is reported and goes no further. */
export function reporting<Args extends unknown[]>(
  { report }: Pick<FrontEnd, 'report'>,
  run: (...args: Args) => unknown,
): (...args: Args) => void {
  return (...args) => void new Promise((resolve) => resolve(run(...args))).catch(report);
}

/** One listener's failure does not keep the news from the others. */
export class Emitter<News = void> implements Disposable {
  private readonly listeners = new Set<(news: News) => void>();

  constructor(private readonly frontEnd: Pick<FrontEnd, 'report'>) {}

  readonly event = (listener: (news: News) => unknown): Disposable => {
    const wrapped = reporting(this.frontEnd, listener);
    this.listeners.add(wrapped);
    return { dispose: () => void this.listeners.delete(wrapped) };
  };

  fire(news: News): void {
    for (const listener of [...this.listeners]) if (this.listeners.has(listener)) listener(news);
  }

  dispose(): void {
    this.listeners.clear();
  }
}
