import { eventForDraft, type Draft } from '../drafts';
import type { ReviewEvent } from '../events';
import { PERSON, visibleThreads, type Review, type Ruling } from '../model';
import { toLf } from '../text/line-ends';

const VERBS: Record<string, Ruling> = {
  accept: 'accepted',
  reject: 'rejected',
  revise: 'revised',
  question: 'questioned',
};

/** `[accept C1, C2]` or `[reject C3: a reason]`, whose reason may hold one level of brackets. */
const TYPED =
  /\[\s*(accept|reject|revise|question)\s+(C\d+(?:(?:\s*,\s*|\s+)C\d+)*)\s*(?:[:：]((?:[^[\]]|\[[^[\]]*\])*))?\]/gi;

export interface TypedRulings {
  events: ReviewEvent[];
  /** "C1 accepted", in order. */
  said: string[];
  /** Why some could not be taken, as sentences. */
  problems: string[];
  /** The text without them. One that could not be taken stays in it. */
  rest: string;
}

export function typedRulings(review: Review, text: string, draft?: string): TypedRulings {
  const threads = new Map(
    visibleThreads(review).flatMap(({ id, finding }) => (finding ? [[finding.label, id]] : [])),
  );
  const [events, said, problems]: [ReviewEvent[], string[], string[]] = [[], [], []];
  const rest = toLf(text).replace(
    TYPED,
    (written, verb: string, list: string, reason: string | undefined) => {
      const [labels, ruling = 'undecided', note] = [
        list.toUpperCase().split(/[\s,]+/),
        VERBS[verb.toLowerCase()],
        reason?.trim(),
      ];
      const unknown = labels.filter((label) => !threads.has(label));
      if (unknown.length > 0) problems.push(`There is no finding ${unknown.join(' or ')}.`);
      const lacksWords = ruling === 'revised' && !note;
      if (lacksWords) problems.push(`Say how, as in [revise ${labels[0]}: do this instead].`);
      if (unknown.length > 0 || lacksWords) return written;
      for (const label of labels) {
        const thread = threads.get(label) ?? '';
        if (note)
          events.push({ type: 'thread-replied', thread, author: PERSON, text: note, images: [] });
        events.push({ type: 'finding-ruled', thread, ruling, draft });
        said.push(`${label} ${ruling}`);
      }
      return '';
    },
  );
  return { events, said, problems, rest: events.length > 0 ? rest.trim() : text };
}

/** What saving a draft does: the rulings that are typed in it, and then whatever else it says. */
export function eventsForDraft(
  review: Review,
  draft: Draft,
  newThreadId: () => string,
): ReviewEvent[] {
  const { target } = draft;
  // New text for the document is taken as it is.
  const isLiteral =
    target.type === 'edit' ||
    (target.type === 'thread' && (target.kind === 'replace' || target.kind === 'insert'));
  const { events, rest } = isLiteral
    ? { events: [], rest: draft.text }
    : typedRulings(review, draft.text, draft.id);
  const isSpent = events.length > 0 && !rest && draft.images.length === 0;
  const own: ReviewEvent[] = isSpent ? [] : [eventForDraft({ ...draft, text: rest }, newThreadId)];
  if (!isSpent && target.type === 'reply' && target.ruling)
    own.push({ type: 'finding-ruled', thread: target.thread, ruling: target.ruling });
  return [...own, ...events];
}
