import type { VNode } from 'preact';
import { changedWords } from '../../src/core/changes/words';
import { progressLabel } from '../../src/core/labels';
import type { Span } from '../../src/core/text/span';
import type { Progress } from '../../src/core/view';
import { Icon } from '../ui/icon';

const ICONS = {
  changed: 'diffModified',
  removed: 'diffRemoved',
  moved: 'diffRenamed',
  answered: 'reply',
  reverted: 'discard',
  untouched: 'diffIgnored',
  'to-check': 'question',
} as const;

function marked(text: string, spans: Span[], Tag: 'ins' | 'del'): (string | VNode)[] {
  const parts = spans.flatMap(({ start, end }, index) => [
    text.slice(spans[index - 1]?.end ?? 0, start),
    start < end ? <Tag class="word">{text.slice(start, end)}</Tag> : '',
  ]);
  return [...parts, text.slice(spans.at(-1)?.end ?? 0)];
}

/** What became of a thread's passage, with its text before and after. */
export function ProgressView({ progress }: { progress: Progress }): VNode {
  const { state, before, after } = progress;
  const isDoubted = progress.isClaimed === true && state === 'untouched';
  const changes = changedWords(before, after);
  return (
    <div class={`progress ${state}${isDoubted ? ' doubted' : ''}`}>
      <div class="progress-state">
        <Icon name={isDoubted ? 'warning' : ICONS[state]} />
        {progressLabel(progress)}
      </div>
      {(before || after) && (
        <dl>
          {before && <dt>Before</dt>}
          {before && (
            <dd>
              {marked(
                before,
                changes.map(({ old }) => old),
                'del',
              )}
            </dd>
          )}
          {after && <dt>After</dt>}
          {after && (
            <dd>
              {marked(
                after,
                changes.map(({ now }) => now),
                'ins',
              )}
            </dd>
          )}
        </dl>
      )}
    </div>
  );
}
