import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Spot } from '../../src/core/files/spots';
import { isOutdated } from '../../src/core/labels';
import type { LineRange } from '../../src/core/text/lines';
import { truncated } from '../../src/core/text/words';
import type { CodePlace } from '../../src/core/view';
import { CardView, linesLabel } from '../comments/card';
import { activeCard } from '../state/layout';
import { attempt } from '../state/notices';
import { review } from '../state/review';
import { Button } from '../ui/button';
import { memo } from '../ui/hooks';
import { applySuggestion, openInEditor } from './actions';
import { isListed, type CodeCard } from './cards';
import { goToCard } from './moving';
import { tokensOf } from './syntax';

const MAX_QUOTE_LENGTH = 800;

function Snippet({
  file,
  snippet,
}: {
  file: string;
  snippet: NonNullable<CodePlace['snippet']>;
}): VNode {
  const { startLine, text, from, to } = snippet;
  const texts = useMemo(() => text.split('\n'), [text]);
  return (
    <pre class="snippet">
      {texts.map((_, index) => {
        const line = startLine + index;
        return (
          <div class={from <= line && line <= to ? 'commented' : undefined} data-number={line}>
            {tokensOf(file, texts, index).map((token) => (
              <span class={token.scope || undefined}>{token.text}</span>
            ))}
          </div>
        );
      })}
    </pre>
  );
}

function excerptOf({ file = '', thread, quote }: CodeCard): VNode | undefined {
  const snippet = thread?.code?.snippet;
  if (snippet) return <Snippet file={file} snippet={snippet} />;
  return quote ? <pre class="snippet quoted">{truncated(quote, MAX_QUOTE_LENGTH)}</pre> : undefined;
}

function whereOf(card: CodeCard, lines: LineRange | undefined): string {
  if (!lines) return isOutdated(card) ? '' : 'Whole file';
  return card.side === 'old' ? `Old ${linesLabel(lines).toLowerCase()}` : linesLabel(lines);
}

/** In the diff if its file is among the changes, and else in the editor. */
export function jumpTo(card: CodeCard): void {
  const { file, side, place } = card;
  if (file === undefined || isListed(file)) attempt(goToCard(card));
  else openInEditor(file, side === 'new' ? place?.startLine : undefined);
}

interface DrawnProps {
  card: CodeCard;
  /** Both are set when it stands under its own lines, which it then need not quote. */
  startLine: number | undefined;
  endLine: number | undefined;
}

const Drawn = memo(({ card, startLine, endLine }: DrawnProps): VNode => {
  const { id, kind, file, side, place, thread, boxes } = card;
  const isActive = useComputed(() => activeCard.value === id).value;
  const own = startLine && endLine ? { startLine, endLine } : undefined;
  const canApply =
    !review.value.isExport &&
    kind === 'replace' &&
    side === 'new' &&
    place &&
    thread?.resolved === false &&
    !boxes.length;
  const code = {
    where: whereOf(card, own ?? place),
    goTo: (): void => jumpTo(card),
    excerpt: !own && excerptOf(card),
    footer: canApply && (
      <div class="card-footer">
        <Button title="Make this change in the file" onClick={() => applySuggestion(id)}>
          Apply
        </Button>
      </div>
    ),
  };
  return (
    <CardView
      card={card}
      isActive={isActive}
      boxes={boxes}
      parts={file === undefined ? undefined : { ...code, isOnCode: true }}
    />
  );
});

export function CodeCardView({ card, spot }: { card: CodeCard; spot?: Spot }): VNode {
  const own = spot?.isExact ? spot : undefined;
  return <Drawn key={card.id} card={card} startLine={own?.startLine} endLine={own?.endLine} />;
}
