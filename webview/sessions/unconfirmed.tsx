/* An agent can queue a prompt, or fail before it reads one. So its words stay until they have arrived. */
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Entry } from '../../src/core/sessions/model';
import { drafts, sent, setDraft, type Sent } from './kept';

const COMPARED = 200;

const squeezed = (text: string): string => text.replace(/\s+/g, '');

function promptsWith(text: string, entries: Entry[]): string[] {
  const start = squeezed(text).slice(0, COMPARED);
  return entries.flatMap((entry) =>
    entry.kind === 'prompt' && squeezed(entry.text).includes(start) ? entry.id : [],
  );
}

/** `before` is the conversation as it was until then. */
export function noteSent(key: string, text: string, before: Entry[]): void {
  if (text.trim()) sent.value = [...sent.peek(), { key, text, twins: promptsWith(text, before) }];
}

function forget(prompt: Sent): void {
  sent.value = sent.peek().filter((each) => each !== prompt);
}

function putBack(prompt: Sent): void {
  setDraft(prompt.key, [prompt.text, drafts.peek()[prompt.key]].filter(Boolean).join('\n\n'));
  forget(prompt);
}

export function Unconfirmed({ session, entries }: { session: string; entries: Entry[] }): VNode {
  const prompts = sent.value.filter(({ key }) => key === session);
  useEffect(() => {
    for (const prompt of prompts)
      if (promptsWith(prompt.text, entries).some((id) => !prompt.twins.includes(id)))
        forget(prompt);
  }, [entries, sent.value]);
  return (
    <>
      {prompts.map((prompt) => (
        <div class="note unconfirmed">
          <q>{prompt.text}</q>
          <div>
            Sent, but not seen here yet.
            <button type="button" class="link" onClick={() => putBack(prompt)}>
              Put it back
            </button>
            <button type="button" class="link" onClick={() => forget(prompt)}>
              Dismiss
            </button>
          </div>
        </div>
      ))}
    </>
  );
}
