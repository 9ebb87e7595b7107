import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Change } from '../../src/core/diff';
import type { Side } from '../../src/core/files/diff-rows';
import { piecesOf, type FileDiff } from '../../src/core/files/file-diff';
import { memo } from '../ui/hooks';
import { tokensOf } from './syntax';

/** Laying out a minified file's one line would hold up the page. */
const MOST_SHOWN_LENGTH = 2000;

function LongLine({ text }: { text: string }): VNode {
  const [isWhole, setWhole] = useState(false);
  if (isWhole) return <>{text}</>;
  return (
    <>
      {text.slice(0, MOST_SHOWN_LENGTH)}
      <button type="button" class="link rest-of-line" onClick={() => setWhole(true)}>
        Show {(text.length - MOST_SHOWN_LENGTH).toLocaleString()} more characters
      </button>
    </>
  );
}

interface LineProps {
  file: string;
  diff: FileDiff;
  hunk: Change | undefined;
  /** Both are set only on an unchanged line of a unified diff. */
  old: number | undefined;
  now: number | undefined;
}

const LineContent = memo(({ file, diff, hunk, old, now }: LineProps): VNode => {
  const [side, line]: [Side, number] = now ? ['new', now] : ['old', old ?? 1];
  const texts = diff[side]?.texts ?? [];
  const whole = texts[line - 1] ?? '';
  if (whole.length > MOST_SHOWN_LENGTH) return <LongLine text={whole} />;
  const marks = hunk ? diff.changedWordsIn(hunk, side, line) : [];
  return (
    <>
      {piecesOf(tokensOf(file, texts, line - 1), marks).map(({ text, scope, isMarked }) =>
        scope || isMarked ? (
          <span class={isMarked ? `${scope} changed-word` : scope}>{text}</span>
        ) : (
          text
        ),
      )}
    </>
  );
});

interface DiffLineProps extends LineProps {
  /** More classes: whether it is picked or commented on. */
  state: string;
}

/** A line's gutter and text. Its number and sign are drawn by the style sheet, and never copied. */
export const DiffLine = memo(({ state, ...line }: DiffLineProps): VNode => {
  const { hunk, old, now } = line;
  if (!old && !now) return <div class="diff-line absent" />;
  const change = hunk ? (now ? 'added' : 'removed') : '';
  return (
    <div class={`diff-line ${change} ${state}`}>
      <span class="gutter" data-old={old} data-new={now} />
      <div class="line-text" data-old={old} data-new={now} tabIndex={-1}>
        <LineContent {...line} />
      </div>
    </div>
  );
});
