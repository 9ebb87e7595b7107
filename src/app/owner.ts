import { describeError } from '../core/errors';
import type { Disposable } from '../store/watch';

/** One that fails does not keep the others open. The failures are thrown at the end. */
export function disposeAll(resources: Iterable<Disposable>): void {
  const failures: unknown[] = [];
  for (const resource of resources) {
    try {
      resource.dispose();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length === 1) throw failures[0];
  if (failures.length > 1)
    throw new AggregateError(failures, [...new Set(failures.map(describeError))].join(' '));
}

/** Disposes what it was given, the latest first. */
export class Owner implements Disposable {
  private readonly owned: Disposable[] = [];
  private disposed = false;

  get isDisposed(): boolean {
    return this.disposed;
  }

  own<T extends Disposable>(resource: T): T {
    if (this.disposed) resource.dispose();
    else this.owned.push(resource);
    return resource;
  }

  dispose(): void {
    this.disposed = true;
    disposeAll(this.owned.splice(0).reverse());
  }
}
