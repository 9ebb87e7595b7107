import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Hit } from '../../src/core/sessions/model';
import type { AgentOutput } from '../../src/core/sessions/protocol';
import { countOf } from '../../src/core/text/words';
import { call, newAttempt, poll, type Polling } from './host';
import { isLocal } from './kept';
import { Problem } from './problem';
import { Row } from './rows';

const TYPING_MS = 250;

type Progress = AgentOutput<'search'>['progress'] | 'cancelled';

const nameOf = ({ session, entry }: Hit): string => `${session.key} ${entry}`;

function summaryOf(progress: Progress, count: number): string {
  const found = countOf(count, 'match', 'matches');
  if (progress === 'going') return count > 0 ? `Searching… ${found} so far.` : 'Searching…';
  if (progress === 'cancelled') return `Cancelled after ${found}.`;
  if (progress === 'full') return `The first ${found}. Add words to find older ones.`;
  return count > 0 ? `${found}.` : 'No session has that text. Try fewer words.';
}

export function Results({ words }: { words: string }): VNode {
  const [hits, setHits] = useState<Hit[]>([]);
  const [progress, setProgress] = useState<Progress>('going');
  const [error, setError] = useState<string>();
  const isGoing = progress === 'going';
  useEffect(() => {
    if (!isGoing) return undefined;
    let polling: Polling | undefined;
    // After an answer that never came, the search begins again, so that no match is missed.
    let attempt: string | undefined;
    let asked = '';
    const start = (): void => {
      polling = poll({
        ask() {
          [asked, attempt] = [attempt ?? newAttempt(), undefined];
          return call('search', { query: words, isLocal: isLocal.peek(), attempt: asked });
        },
        take(step) {
          attempt = asked;
          setHits((known) => [
            ...new Map([...known, ...step.hits].map((hit) => [nameOf(hit), hit])).values(),
          ]);
          setError(undefined);
          setProgress(step.progress);
          return step.progress === 'going' ? 0 : undefined;
        },
        fail: setError,
      });
    };
    const timer = setTimeout(start, TYPING_MS);
    return () => (clearTimeout(timer), polling?.stop());
  }, [isGoing]);

  return (
    <div class="scroller">
      <Problem text={error} />
      <p class="empty progress">
        <span role="status">{summaryOf(progress, hits.length)}</span>{' '}
        {isGoing && (
          <button type="button" class="link" onClick={() => setProgress('cancelled')}>
            Cancel
          </button>
        )}
      </p>
      <ul class="rows">
        {hits.map((hit) => (
          <Row key={nameOf(hit)} session={hit.session} found={hit}>
            <span class="excerpt">
              {hit.excerpt[0]}
              <mark>{hit.excerpt[1]}</mark>
              {hit.excerpt[2]}
            </span>
          </Row>
        ))}
      </ul>
    </div>
  );
}
