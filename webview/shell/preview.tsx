import { useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import type { Verdict } from '../../src/core/model';
import { saveAnswers } from '../state/answers';
import { drafts, unsentCount } from '../state/drafts';
import { call } from '../state/host';
import { showsPreview } from '../state/layout';
import { attempt, showToast } from '../state/notices';
import { review } from '../state/review';
import { ToolButton } from '../ui/button';
import { Icon } from '../ui/icon';
import { Tabs } from '../ui/tabs';
import { pointCount } from './verdict';

const SETTLE_MS = 120;

const CHOICES: [Verdict, string][] = [
  ['changes-requested', 'If you request changes'],
  ['approved', 'If you approve'],
];

export function togglePreview(): void {
  showsPreview.value = !showsPreview.value;
}

/** The packet, built by the host with the very code that will send it. */
export function Preview(): VNode {
  const chosen = useSignal<Verdict | undefined>(undefined);
  const packet = useSignal('');
  // No verdict asks for the packet that was sent.
  const verdictToShow = (): Verdict | null => {
    const { verdict } = review.value;
    if (verdict !== null && verdict !== 'dismissed' && unsentCount.value === 0) return null;
    return chosen.value ?? (pointCount.value > 0 ? 'changes-requested' : 'approved');
  };
  const build = (): Promise<string> => call('previewPacket', { verdict: verdictToShow() });

  useSignalEffect(() => {
    if (!showsPreview.value) return undefined;
    verdictToShow();
    drafts.value.forEach(({ content }) => content.value);
    const timer = setTimeout(
      () => attempt(build().then((text) => (packet.value = text))),
      packet.peek() ? SETTLE_MS : 0,
    );
    return () => clearTimeout(timer);
  });

  const copy = async (): Promise<void> => {
    await saveAnswers();
    await call('copy', { text: await build() });
    showToast({ text: 'Copied.' });
  };
  const shown = verdictToShow();
  const isOpen = showsPreview.value;
  return (
    <footer class="preview">
      <div class="preview-bar">
        <button
          type="button"
          class="disclosure"
          aria-expanded={isOpen}
          title="Show or hide (w)"
          onClick={togglePreview}
        >
          <Icon name={isOpen ? 'chevronDown' : 'chevronRight'} />
          {shown ? 'What the agent will get' : 'The feedback of this round'}
        </button>
        <ToolButton icon="copy" label="Copy" labelled onClick={() => attempt(copy())} />
      </div>
      {isOpen && shown && !review.value.isExport && (
        <Tabs
          label="Verdict to preview"
          tabs={CHOICES.map(([verdict, label]) => ({
            label,
            selected: verdict === shown,
            select: () => void (chosen.value = verdict),
          }))}
        />
      )}
      {isOpen && (
        <pre tabIndex={0} role="region" aria-label="Feedback preview">
          {packet.value}
        </pre>
      )}
    </footer>
  );
}
