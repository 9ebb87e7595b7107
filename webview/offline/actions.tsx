import type { VNode } from 'preact';
import { SendBack } from '../portal/send-back';
import { sharing } from '../portal/sharing';
import { saveAnswers } from '../state/answers';
import { unsentCount } from '../state/drafts';
import { call } from '../state/host';
import { attempt, showToast } from '../state/notices';
import { Button } from '../widgets/parts';

async function copyAll(): Promise<void> {
  await saveAnswers();
  await call('copy', { text: await call('previewPacket', { verdict: null }) });
  showToast({ text: 'Copied. Paste it to the agent, or to whoever sent you this page.' });
}

async function saveCopy(): Promise<void> {
  await saveAnswers();
  await call('saveCopy', null);
}

/** In an exported page these stand in the place of the verdicts. */
export function ExportActions(): VNode {
  const shared = sharing();
  if (shared) return <SendBack sharing={shared} />;
  const count = unsentCount.value;
  return (
    <div class="verdicts">
      <Button
        title="This page with your comments and answers, for `signoff import`"
        onClick={() => attempt(saveCopy())}
      >
        Save a copy
      </Button>
      <Button primary onClick={() => attempt(copyAll())}>
        {count > 0 ? `Copy all changes (${count})` : 'Copy all changes'}
      </Button>
    </div>
  );
}
