import type { Mention } from './mentions';
import type { PlanFolder } from './result';

/** The folders in which a plan has work, and those that it says to leave alone. */
export function foldersOf(mentions: readonly Mention[]): PlanFolder[] {
  const kept = new Map<string, boolean>();
  for (const { path, action, role } of mentions) {
    if (action !== 'refer') kept.set(path, false);
    else if (role === 'kept' && !kept.has(path)) kept.set(path, true);
  }
  return [...kept].map(([path, isKept]) => ({ path, isKept }));
}
