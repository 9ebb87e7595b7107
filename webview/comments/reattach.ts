import { signal } from '@preact/signals';
import type { CallInput } from '../../src/core/protocol';
import { focusDocument, takeTarget } from '../document/picking';
import { call } from '../state/host';
import { activeCard, narrowTab } from '../state/layout';
import { attempt, showToast } from '../state/notices';

/** The id of the thread that the person is choosing new text for. */
export const reattaching = signal<string | undefined>(undefined);

export function beginReattaching(thread: string): void {
  reattaching.value = thread;
  activeCard.value = undefined;
  narrowTab.value = 'document';
  focusDocument();
}

export function attachTo(target: Omit<CallInput<'reattachThread'>, 'thread'>): void {
  const thread = reattaching.value;
  if (!thread) return;
  reattaching.value = undefined;
  attempt(
    call('reattachThread', { thread, ...target }).then(() => {
      activeCard.value = thread;
      showToast({ text: `Attached ${thread}. It goes with the next verdict.` });
    }),
  );
}

export function attachHere(): void {
  const target = reattaching.value && takeTarget();
  if (target) attachTo({ file: target.file, anchor: target.anchor });
}
