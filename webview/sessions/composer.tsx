import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { describeError } from '../../src/core/errors';
import type { Entry } from '../../src/core/sessions/model';
import type { AgentOutput, Outcome } from '../../src/core/sessions/protocol';
import { Button } from '../ui/button';
import { COMMAND_KEY } from '../ui/keys';
import { call, newAttempt } from './host';
import { drafts, setDraft } from './kept';
import { noteSent, Unconfirmed } from './unconfirmed';

const DONE_SHOWN_MS = 5000;
const MOST_ROWS = 6;

type ComposerProps = Omit<AgentOutput<'read'>, 'piece'> & { entries: Entry[]; onActed: () => void };

export function Composer({ session, resumesIn, failure, entries, onActed }: ComposerProps): VNode {
  const { key, agent, state } = session;
  const [doing, setDoing] = useState<string>();
  const [outcome, setOutcome] = useState<Outcome>();
  const [mayEdit, setMayEdit] = useState(false);
  /** A press whose answer never came may have been carried out, so the next one asks under its name. */
  const unanswered = useRef<{ prompt: string; attempt: string } | undefined>(undefined);
  const prompt = drafts.value[key] ?? '';
  const isEnded = state === 'ended';
  const isBackground = isEnded && resumesIn === 'background';
  const canSubmit = !doing && (prompt.trim() !== '' || (isEnded && !isBackground));

  const act = (label: string, deed: () => Promise<Outcome>): void => {
    setDoing(label);
    setOutcome(undefined);
    void deed()
      .catch((error: unknown) => ({ isDone: false, message: describeError(error) }))
      .then((ended) => {
        setDoing(undefined);
        setOutcome(ended);
        onActed();
        const hide = (): void => setOutcome((shown) => (shown === ended ? undefined : shown));
        if (ended.isDone) setTimeout(hide, DONE_SHOWN_MS);
      });
  };
  const submit = (): void =>
    act(isEnded ? 'Resuming…' : 'Sending…', async () => {
      if (unanswered.current?.prompt !== prompt)
        unanswered.current = { prompt, attempt: newAttempt() };
      const input = { key, ...unanswered.current };
      const ended = await (isEnded ? call('resume', { ...input, mayEdit }) : call('send', input));
      unanswered.current = undefined;
      if (!ended.isDone) return ended;
      noteSent(key, prompt, entries);
      if (drafts.peek()[key] === prompt) setDraft(key, '');
      return ended;
    });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    if (canSubmit) submit();
  };

  return (
    <div class="composer">
      <Unconfirmed session={key} entries={entries} />
      {failure && isEnded && !doing && (
        <p class="note problem" role="alert">
          {failure}
        </p>
      )}
      {outcome?.isDone === false && (
        <p class="note problem" role="alert">
          {outcome.message}{' '}
          {outcome.canQuit && !isEnded && (
            <button
              type="button"
              class="link"
              onClick={() => act('Quitting…', () => call('quit', { key }))}
            >
              Quit {agent}
            </button>
          )}
        </p>
      )}
      <textarea
        aria-label="Prompt"
        placeholder={isEnded ? 'A prompt to resume with' : `A prompt for ${agent}`}
        rows={Math.min(Math.max(prompt.split('\n').length, 2), MOST_ROWS)}
        readOnly={doing !== undefined}
        value={prompt}
        onInput={({ currentTarget }) => setDraft(key, currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {isBackground && (
        <p class="rights">
          One turn runs with no terminal. {agent} can read files
          {mayEdit ? ' and edit them without asking, but run no command' : ' and change nothing'}.
        </p>
      )}
      <div class="actions">
        {isBackground && (
          <label>
            <input type="checkbox" checked={mayEdit} onChange={() => setMayEdit(!mayEdit)} />
            Let it edit files
          </label>
        )}
        <span class="outcome" role="status">
          {doing ?? (outcome?.isDone && !(failure && isEnded) ? outcome.message : '')}
        </span>
        {(state === 'working' || state === 'waiting') && (
          <Button
            disabled={doing !== undefined}
            title="Interrupt the turn"
            onClick={() => act('Stopping…', () => call('stop', { key }))}
          >
            Stop
          </Button>
        )}
        <Button primary disabled={!canSubmit} title={`${COMMAND_KEY}+Enter`} onClick={submit}>
          {isEnded ? 'Resume' : 'Send'}
          {isEnded && !isBackground && <span class="where">&nbsp;in a terminal</span>}
        </Button>
      </div>
    </div>
  );
}
