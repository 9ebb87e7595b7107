import { isAnswerUnsent, sentEntries, type Answer, type AnswerState } from '../answers';
import { lastReceipt } from '../outbox/receipts';
import type { PacketAnswer } from '../packet';
import { pagePacketAnswer } from '../pages/answers';
import { isPagePath } from '../pages/paths';
import type { WidgetBlock } from './block';
import { widgetNamed } from './registry';
import { withInertStart } from './words';

/** A point names its item first, in quotes. */
const FIRST_NAME = /^[^"\n]*("[^"\n]+")/;

export function feedbackOf({ name, spec }: WidgetBlock, answer: Answer): string[] {
  return spec === undefined || answer.size === 0
    ? []
    : (widgetNamed(name)?.feedback?.(spec, answer) ?? []).map(withInertStart);
}

export interface AnsweredDocument {
  path: string;
  /** Its widgets under their keys: in a revision or, with none, as it is now. */
  widgetsIn(revision?: string): WidgetBlock[];
}

function blockIn(
  document: AnsweredDocument,
  key: string,
  revision?: string,
): WidgetBlock | undefined {
  return document.widgetsIn(revision).find((block) => block.key === key);
}

/**
 * What an answer said when it was given, where a revision has reworded its item. An id can
 * stay while its item is rewritten, and an approval must not pass to the new words unnoticed.
 */
export function pointsAsGiven(
  document: AnsweredDocument,
  key: string,
  { entries, revisions }: Pick<AnswerState, 'entries' | 'revisions'>,
): string[] {
  const now = blockIn(document, key);
  if (!now) return [];
  return [...new Set(revisions.values())].flatMap((revision) => {
    const then = blockIn(document, key, revision);
    if (!then || JSON.stringify(then.spec) === JSON.stringify(now.spec)) return [];
    const kept = new Map(
      [...entries].filter(
        (entry) =>
          revisions.get(entry[0]) === revision && feedbackOf(now, new Map([entry])).length > 0,
      ),
    );
    const points = feedbackOf(now, kept);
    return feedbackOf(then, kept).filter((point) => {
      const item = FIRST_NAME.exec(point)?.[1];
      return item !== undefined && !points.some((other) => other.includes(item));
    });
  });
}

/** What a packet says of one document's answers that no packet has held as they are. */
export function packetAnswers(
  document: AnsweredDocument,
  answers: [string, AnswerState][],
): PacketAnswer[] {
  return answers
    .filter(([, answer]) => isAnswerUnsent(answer))
    .flatMap(([key, answer]) =>
      isPagePath(document.path)
        ? pagePacketAnswer(document.path, answer)
        : (packetAnswer(document, key, answer) ?? []),
    )
    .sort((a, b) => (a.line ?? Infinity) - (b.line ?? Infinity) || 0);
}

function packetAnswer(
  document: AnsweredDocument,
  key: string,
  answer: AnswerState,
): PacketAnswer | undefined {
  const { entries, revisions } = answer;
  const [sent, sentIn] = [sentEntries(answer), lastReceipt(answer)?.round];
  const now = blockIn(document, key);
  // What was said of an item before it was reworded is told only as it was said.
  const confirmed = [...entries].filter(
    (entry) => pointsAsGiven(document, key, { entries: new Map([entry]), revisions }).length === 0,
  );
  const points = now ? feedbackOf(now, new Map(confirmed)) : [];
  // The agent can take an item away, or break the block, before it has heard what was said of it.
  const earlier = [...new Set(revisions.values())].flatMap((revision) => {
    const then = blockIn(document, key, revision);
    if (!then || then.spec === now?.spec) return [];
    const lost = [...entries].filter(
      (entry) =>
        revisions.get(entry[0]) === revision &&
        !sent.has(entry[0]) &&
        !(now && feedbackOf(now, new Map([entry])).length > 0),
    );
    return [
      { then, points: feedbackOf(then, new Map(lost)).filter((point) => !points.includes(point)) },
    ];
  });
  const all = [
    ...points,
    ...pointsAsGiven(document, key, { entries, revisions }).map(
      (point) =>
        `I answered before you revised this, and have not confirmed it since. What I said was: ${point}`,
    ),
    ...earlier.flatMap((old) => old.points.map((point) => `On an earlier version: ${point}`)),
  ];
  const block = now ?? earlier[0]?.then;
  // What the agent has since made its default is settled, and must not seem to be taken back.
  const hadSent = now?.spec === undefined ? sent.size > 0 : feedbackOf(now, sent).length > 0;
  if (!block || (all.length === 0 && !hadSent)) return undefined;
  const remark =
    all.length > 0
      ? `This replaces what I said of it in round ${sentIn}.`
      : `I take back what I said of it in round ${sentIn}.`;
  return {
    title: block.title ?? block.name,
    path: document.path,
    line: now?.line,
    points: all,
    remark: hadSent ? remark : undefined,
  };
}
