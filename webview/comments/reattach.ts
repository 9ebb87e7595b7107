import { signal } from '@preact/signals';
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

export function attachHere(): void {
  const thread = reattaching.value;
  const target = thread && takeTarget();
  if (!target) return;
  reattaching.value = undefined;
  const { file, anchor } = target;
  attempt(
    call('reattachThread', { thread, file, anchor }).then(() => {
      activeCard.value = thread;
      showToast({ text: `Attached ${thread}. It goes with the next verdict.` });
    }),
  );
}
