import { computed, effect, signal } from '@preact/signals';
import type { ComponentType, VNode } from 'preact';
import { useErrorBoundary, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Answer, AnswerEntry } from '../../src/core/answers';
import { describeError } from '../../src/core/errors';
import type { CodeBlock } from '../../src/core/markdown/tree';
import type { WidgetBlock } from '../../src/core/widgets/block';
import { CodeLines } from '../document/code';
import { documentChanged } from '../document/dom';
import { model } from '../document/model';
import {
  answerOf,
  patchEntry,
  setEntries,
  unsentAnswers,
  type AnswerTarget,
} from '../state/answers';
import { shownRevision } from '../state/comparison';
import { addComment, openDraft } from '../state/drafts';
import { call } from '../state/host';
import { attempt, showToast } from '../state/notices';
import { review, shownFile } from '../state/review';
import { hasEditors } from '../transport';
import { useLoaded } from '../ui/hooks';
import css from './frame.part.css';
import { addStyles, Icon, ToolButton, type ViewProps } from './parts';

addStyles(css);

interface Read {
  file: string;
  revision: string;
  blocks: WidgetBlock[];
}

/** The host reads the widgets, so that the page needs neither a YAML parser nor their schemas. */
const read = signal<Read | undefined>(undefined);
const wanted = computed(() => JSON.stringify([shownFile.value, shownRevision.value]));
effect(() => {
  const asked = wanted.value;
  const [file, revision] = JSON.parse(asked) as [string, string];
  if (!file) return;
  attempt(
    call('readWidgets', { file, revision }).then((blocks) => {
      if (wanted.peek() === asked) read.value = { file, revision, blocks };
    }),
  );
});

/** Any widget: its heading, its tools, and its view or else what is wrong with it. */
export function WidgetFrame({ node }: { node: CodeBlock }): VNode {
  const [last] = useState<{ block?: WidgetBlock; target?: AnswerTarget }>({});
  const [showsSource, setShowsSource] = useState(false);
  const { file, revision, blocks } = read.value ?? {};
  // Until a new revision has been read the old widget stays, with whatever is being typed in it.
  if (file === shownFile.value && revision === shownRevision.value) {
    last.block = blocks?.find(({ start }) => start === node.start);
    last.target = last.block && { key: last.block.key, file, revision };
  }
  const { block, target } = last;
  useLayoutEffect(documentChanged, [block, showsSource]);
  if (!block || !target) return <p class="placeholder">Loading the widget…</p>;

  const place = { start: node.start, end: node.end };
  const about = {
    type: 'thread',
    kind: 'comment',
    file: shownFile.value,
    anchor: { revision: shownRevision.value, ...place },
  } as const;
  const placed = { place: { ...place, ...model.value.lines.rangeOf(place) } };
  const isBad = block.problems.length > 0;
  const title = isBad ? `This ${block.name} cannot be shown` : block.title;
  const report = `This \`${block.name}\` block cannot be shown. Fix it, and check with \`signoff lint\`.\n${block.problems.map(({ line, message }) => `Its line ${line - block.line + 1}: ${message}`).join('\n')}`;
  const isReported = review.value.threads.some(({ messages }) => messages[0]?.text === report);
  return (
    <section
      class={isBad ? 'widget-frame bad' : 'widget-frame'}
      role="group"
      aria-label={title ?? block.name}
      data-widget={block.name}
    >
      <header>
        <div class="widget-heading">
          {title && (
            <strong>
              {isBad && <Icon name="error" />} {title}
            </strong>
          )}
          {block.subtitle && <span class="muted">{block.subtitle}</span>}
        </div>
        <div class="widget-tools">
          {block.takesInput && <AnswerTools target={target} />}
          <ToolButton
            icon="comment"
            label="Comment on this widget"
            onClick={() => openDraft(about, { placed })}
          />
          <ToolButton
            icon="code"
            label="Show the widget's source"
            pressed={showsSource}
            onClick={() => setShowsSource(!showsSource)}
          />
        </div>
      </header>
      {isBad ? (
        <div class="widget-problems">
          <ul>
            {block.problems.map(({ line, message }) => (
              <li>
                <button
                  type="button"
                  class="link"
                  disabled={!hasEditors()}
                  onClick={() => attempt(call('openSource', { file: about.file, line }))}
                >
                  Line {line}
                </button>
                : {message}
              </li>
            ))}
          </ul>
          {isReported ? (
            <span class="muted">The agent is told with your verdict.</span>
          ) : (
            <ToolButton
              icon="send"
              label="Tell the agent"
              labelled
              onClick={() => attempt(addComment(about, report))}
            />
          )}
        </div>
      ) : (
        <>
          <RevisedNotice target={target} />
          <WidgetBody key={block.key} block={block} target={target} />
        </>
      )}
      {showsSource && (
        <div class="code">
          <CodeLines block={node} />
        </div>
      )}
    </section>
  );
}

/** A widget is drawn again for its own answer, and not at each step of a slider in another. */
function useAnswer(key: string): Answer {
  const json = useMemo(() => computed(() => JSON.stringify([...answerOf(key)])), [key]).value;
  return useMemo(() => new Map(JSON.parse(json) as Iterable<[string, AnswerEntry]>), [json]);
}

function RevisedNotice({ target }: { target: AnswerTarget }): VNode | null {
  const asGiven = review.value.answers.find(({ key }) => key === target.key)?.asGiven ?? [];
  if (asGiven.length === 0) return null;
  return (
    <div class="widget-revised" role="note">
      <Icon name="warning" /> This was revised after you answered. What you said was:
      <ul>
        {asGiven.map((point) => (
          <li>{point}</li>
        ))}
      </ul>
    </div>
  );
}

function AnswerTools({ target }: { target: AnswerTarget }): VNode {
  const answer = answerOf(target.key);
  const sentIn = review.value.answers.find(({ key }) => key === target.key)?.sentIn;
  const reset = (): void => {
    setEntries(
      target,
      [...answer.keys()].map((id) => [id, null]),
    );
    showToast({ text: 'The widget is as it was.', undo: () => setEntries(target, [...answer]) });
  };
  return (
    <div class="answer-tools">
      <span class="widget-state muted">
        {unsentAnswers.value.has(target.key) ? 'Unsent' : answer.size > 0 && `Round ${sentIn}`}
      </span>
      {answer.size > 0 && <ToolButton icon="discard" label="Reset" onClick={reset} />}
    </div>
  );
}

function WidgetBody({
  block: { name, spec, start, end },
  target,
}: {
  block: WidgetBlock;
  target: AnswerTarget;
}): VNode {
  const { value: loaded, error } = useLoaded(
    () => import(`./${name}/view.tsx`) as Promise<{ View: ComponentType<ViewProps<unknown>> }>,
    [name],
  );
  const [failure] = useErrorBoundary() as [unknown, () => void];
  const answer = useAnswer(target.key);
  useLayoutEffect(documentChanged, [loaded]);
  if (error ?? failure)
    return (
      <p class="placeholder">This widget cannot be shown. {error ?? describeError(failure)}</p>
    );
  if (!loaded) return <p class="placeholder">Loading the widget…</p>;
  return (
    <div class="widget-body">
      <loaded.View
        spec={spec}
        answer={answer}
        target={target}
        span={{ start, end }}
        set={(id, patch) => patchEntry(target, id, patch)}
        setAll={(entries) => setEntries(target, entries)}
      />
    </div>
  );
}
