import type { ComponentChildren, VNode } from 'preact';
import {
  impliedText,
  isOutdated,
  kindLabel,
  SETTLED_CLAIM,
  statusLabel,
} from '../../src/core/labels';
import { goesOn } from '../../src/core/model';
import { formatLines, type LineRange } from '../../src/core/text/lines';
import { truncated } from '../../src/core/text/words';
import type { Placed, ThreadView } from '../../src/core/view';
import { focusDocument } from '../document/picking';
import { lazyPart } from '../lazy/part';
import { sharing } from '../portal/sharing';
import { openDraft, type OpenDraft } from '../state/drafts';
import { activateCard } from '../state/layout';
import { attempt } from '../state/notices';
import { ToolButton } from '../ui/button';
import { Icon } from '../ui/icon';
import { Attachments } from './attachments';
import { AuthorName } from './author';
import {
  askNow,
  deleteThread,
  elementOf,
  goToCard,
  sendAgain,
  toggleResolved,
  type Card,
} from './cards';
import { Composer } from './composer';
import { KIND_ICONS } from './kinds';
import { ProgressView } from './progress';
import { beginReattaching } from './reattach';

const MAX_QUOTE_LENGTH = 400;

const Finding = lazyPart('', async () => (await import('../critique/card-parts')).FindingPart);
const Asking = lazyPart('', async () => (await import('../critique/card-parts')).Asking);
const ModelAnswer = lazyPart(
  'the answer',
  async () => (await import('../critique/model-answer')).ModelAnswer,
);

/** The card draws a quote's bar itself. */
function withoutQuoteMarks(quote: string): string {
  return quote.startsWith('> ') ? quote.replace(/^> ?(\[!\w+\]\n)?/gm, '') : quote;
}

export function linesLabel(range: LineRange): string {
  return `${range.startLine === range.endLine ? 'Line' : 'Lines'} ${formatLines(range)}`;
}

interface CardProps {
  card: Card;
  isActive: boolean;
  /** The boxes that are open on its thread. */
  boxes: OpenDraft[];
}

/** What a card on code or on a page has in place of a document's lines and quote. */
export interface CardParts {
  isOnCode?: boolean;
  /** Its passage is not in sight, though the source may have it. */
  isLost?: boolean;
  lostLabel?: string;
  where: string;
  goTo: () => void;
  excerpt: ComponentChildren;
  footer?: ComponentChildren;
}

export function CardView({
  card,
  isActive,
  boxes,
  parts,
}: CardProps & { parts?: CardParts }): VNode {
  const { id, kind, place, thread, draft } = card;
  const placed: Placed = thread ?? draft?.placed ?? {};
  const target = draft?.target;
  const isOverall = thread
    ? thread.file === undefined
    : target?.type === 'thread' && target.file === undefined;
  const finding = thread?.finding;
  const title = finding
    ? finding.label
    : isOverall
      ? 'Whole review'
      : kindLabel(kind, parts?.isOnCode === true, thread?.messages[0]?.author);
  const where = parts?.where ?? (place && linesLabel(place));
  const element = elementOf(card);
  const quote = element ? element.text || element.selector : placed.quote;
  const isGone = parts?.isLost ?? isOutdated(placed);
  const classes = [
    'card',
    finding ? `lens-${finding.lens} is-${finding.ruling}` : `kind-${kind}`,
    parts?.isOnCode && 'on-code',
    isActive && 'active',
    thread?.resolved && 'resolved',
    isGone && 'outdated',
  ];
  return (
    <section
      class={classes.filter(Boolean).join(' ')}
      data-card={id}
      role="group"
      aria-label={[title, thread?.id ?? 'draft', where].filter(Boolean).join(', ')}
      tabIndex={0}
      onKeyUp={({ key }) => key === 'Tab' && activateCard(id)}
      onClick={() => activateCard(id, { inPlace: true })}
    >
      <header>
        <Icon name={finding ? 'sparkle' : KIND_ICONS[kind]} />
        <strong>{title}</strong>
        {where && (
          <button
            type="button"
            class="where"
            title="Go to the text"
            tabIndex={-1}
            onClick={parts?.goTo ?? (() => attempt(goToCard(card)))}
          >
            {where}
          </button>
        )}
        {isGone && (
          <span
            class="outdated-label"
            title={
              parts?.lostLabel
                ? 'The page does not show this now'
                : 'The text that this was on has changed'
            }
          >
            {parts?.lostLabel ?? 'Outdated'}
          </span>
        )}
        <span class="status">{thread ? `${thread.id} · ${statusLabel(thread)}` : 'Draft'}</span>
      </header>
      {parts?.excerpt}
      {!parts && quote && !thread?.progress?.before && (
        <blockquote>{truncated(withoutQuoteMarks(quote), MAX_QUOTE_LENGTH)}</blockquote>
      )}
      {draft && <Composer draft={draft} />}
      {thread && <Conversation thread={thread} isActive={isActive} boxes={boxes} isGone={isGone} />}
      {thread?.progress && <ProgressView progress={thread.progress} />}
      {parts?.footer}
    </section>
  );
}

function Conversation({
  thread,
  isActive,
  boxes,
  isGone,
}: { thread: ThreadView; isGone: boolean } & Omit<CardProps, 'card'>): VNode {
  const { id, kind, messages, resolved } = thread;
  const reply = boxes.find(({ target }) => target.type === 'reply');
  const lastOwn = messages.findLastIndex(({ author }) => author.role === 'person');
  const isOwn = messages[0]?.author.role === 'person';
  const editButton = (message: number): ComponentChildren => {
    const { text, images } = messages[message] ?? {};
    return (
      <ToolButton
        icon="edit"
        label="Edit"
        onClick={() => openDraft({ type: 'edit', thread: id, message }, { text, images })}
      />
    );
  };
  return (
    <>
      {messages.map(({ author, text, images, at, claimsFixed, isModelAnswer }, index) => {
        const edit = boxes.find(({ target }) => target.type === 'edit' && target.message === index);
        if (edit) return <Composer key={edit.id} draft={edit} />;
        const isNewText = index === 0 && text !== '' && (kind === 'replace' || kind === 'insert');
        return (
          <div key={index} class="message">
            {index === 0 && thread.finding && <Finding thread={thread} part="facts" />}
            {((index > 0 && !goesOn(messages, index)) ||
              (index === 0 && !isOwn && !thread.finding) ||
              (isActive && index < lastOwn)) && (
              <div class="author" title={new Date(at).toLocaleString()}>
                <AuthorName author={author} />
                {isModelAnswer && claimsFixed && <span class="card-note">{SETTLED_CLAIM}</span>}
                {isActive && author.role === 'person' && index < lastOwn && editButton(index)}
              </div>
            )}
            {isModelAnswer ? (
              <ModelAnswer text={text} />
            ) : (
              <p class={isNewText ? 'new-text' : undefined}>
                {text || (index === 0 && impliedText(kind))}
              </p>
            )}
            {index === 0 && thread.finding && <Finding thread={thread} part="suggestion" />}
            <Attachments images={images} />
          </div>
        );
      })}
      {thread.posted && <div class="card-note">{thread.posted}</div>}
      {thread.asking && <Asking thread={thread} />}
      {reply && <Composer key={reply.id} draft={reply} />}
      {thread.finding && !reply && !resolved && <Finding thread={thread} part="rulings" />}
      {boxes.length === 0 && (
        <div class="card-actions">
          <ToolButton
            icon="reply"
            label="Reply"
            onClick={() => openDraft({ type: 'reply', thread: id })}
          />
          {!thread.asking && (
            <ToolButton
              icon="sparkle"
              label="Ask now"
              shortcut="y"
              needsHost
              onClick={() => askNow(thread)}
            />
          )}
          {lastOwn >= 0 && editButton(lastOwn)}
          {/* A colleague settles no one else's thread. */}
          {(isOwn || !sharing()) && (
            <>
              {isGone && (
                <ToolButton
                  icon="pin"
                  label="Re-attach"
                  shortcut="m"
                  onClick={() => beginReattaching(id)}
                />
              )}
              {!thread.due && !resolved && thread.sentIn !== undefined && (
                <ToolButton
                  icon="send"
                  label="Send again"
                  shortcut="t"
                  onClick={() => sendAgain(thread)}
                />
              )}
              <ToolButton
                icon={resolved ? 'issueReopened' : 'check'}
                label={resolved ? 'Reopen' : isOwn ? 'Resolve' : 'Dismiss'}
                shortcut="x"
                onClick={() => toggleResolved(thread)}
              />
              <ToolButton
                icon="trash"
                label="Delete thread"
                onClick={() => {
                  focusDocument();
                  deleteThread(thread);
                }}
              />
            </>
          )}
        </div>
      )}
    </>
  );
}
