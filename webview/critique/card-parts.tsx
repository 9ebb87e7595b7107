import type { VNode } from 'preact';
import type { Ruling } from '../../src/core/model';
import { capitalised } from '../../src/core/text/words';
import type { ThreadView } from '../../src/core/view';
import { askNow, rule } from '../comments/cards';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { addStyles } from '../ui/styles';
import css from './critique.part.css';
import { ModelAnswer } from './model-answer';

addStyles(css);

const RULINGS: [Ruling, label: string, key: string][] = [
  ['accepted', 'Accept', 'A'],
  ['rejected', 'Reject', 'R'],
  ['revised', 'Revise', 'V'],
  ['questioned', 'Question', 'Q'],
];

/** What a finding's card has above its words, below them, and at its foot. */
export function FindingPart({
  thread,
  part,
}: {
  thread: ThreadView;
  part: 'facts' | 'suggestion' | 'rulings';
}): VNode | null {
  const { finding, quote } = thread;
  if (!finding) return null;
  const { label, type, severity, suggestion, looseQuote } = finding;
  switch (part) {
    case 'facts':
      return (
        <>
          <div class="finding-facts">
            <span class={`severity ${severity}`}>{capitalised(severity)}</span> {type}
          </div>
          {looseQuote !== undefined && quote === undefined && (
            <div class="finding-loose">
              Its quote could not be placed: <q>{looseQuote}</q>
            </div>
          )}
        </>
      );
    case 'suggestion':
      return suggestion === undefined ? null : <p class="new-text">{suggestion}</p>;
    case 'rulings':
      return (
        <div class="rulings" role="group" aria-label={`Decide on ${label}`}>
          {RULINGS.map(([ruling, word, key]) => (
            <button
              key={ruling}
              type="button"
              title={`${word} (Shift+${key})`}
              aria-label={`${word} ${label}`}
              aria-pressed={finding.ruling === ruling}
              onClick={() => rule(thread, ruling)}
            >
              {word}
            </button>
          ))}
        </div>
      );
  }
}

/** A model's reply as it is written, or why there is none. */
export function Asking({ thread }: { thread: ThreadView }): VNode {
  const { model = '', text = '', problem } = thread.asking ?? {};
  const stop = (): void => attempt(call('stopAsking', { thread: thread.id }));
  return (
    <div class="message asking">
      <div class="author">
        <span role="status">
          {problem === undefined ? `${model || 'The model'} is answering…` : 'No reply'}
        </span>
        <span>
          {problem !== undefined && (
            <button type="button" class="link" onClick={() => askNow(thread)}>
              Retry
            </button>
          )}{' '}
          <button type="button" class="link" onClick={stop}>
            {problem === undefined ? 'Stop' : 'Hide'}
          </button>
        </span>
      </div>
      {problem === undefined ? <ModelAnswer text={text} /> : <p>{problem}</p>}
    </div>
  );
}
