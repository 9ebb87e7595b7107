import type { AnswerState } from '../answers';
import { dice, trigramsIn } from '../text/similarity';
import type { WidgetBlock } from './block';
import { feedbackOf } from './feedback';

/* Which widget an answer belongs to, in a revision other than the one that it was given in. */

/** A document in one revision, with the keys that its widgets have by themselves. */
export interface WidgetText {
  revision: string;
  text: string;
  blocks: readonly WidgetBlock[];
}

/** How much of the text above a widget tells it from its twin, in characters. */
const LEAD_LENGTH = 300;
/** A twin that keeps a smaller share of the words that set it apart counts as replaced, and not as revised. */
const MIN_KEPT = 0.3;

type Pairs = ReadonlyMap<WidgetBlock, WidgetBlock>;

/** By the earlier text and the later one. The preview asks again at every keystroke. */
const paired = new WeakMap<WidgetText, WeakMap<WidgetText, Pairs>>();

/** The same for twins: widgets of one kind with one id, or else one title. */
function familyOf({ key, name, title = '' }: WidgetBlock): string {
  return key.startsWith(`${name} title `) ? `${name} title ${title}` : key.replace(/#\d+$/, '');
}

/** For a widget whose own key is taken by another's answer. */
const spareKey = ({ key }: WidgetBlock, { revision }: WidgetText): string =>
  `${key}@${revision.slice(0, 12)}`;

/**
 * A document's widgets under the keys that their answers have in a review. An answer stays with its
 * widget among others of the same title. If that title is gone, a widget with a new one takes the
 * answer over, if it means something to that widget alone.
 */
export function withAnswerKeys(
  now: WidgetText,
  file: string,
  answers: ReadonlyMap<string, AnswerState>,
  textIn: (revision: string) => WidgetText | undefined,
): WidgetBlock[] {
  const inFile = (key: string): string => `${key}\n${file}`;
  const given = [...answers].flatMap(([key, answer]) => {
    if (answer.file !== file) return [];
    const origin = answer.origin && textIn(answer.origin.revision);
    // With its text lost from the store, the key alone tells.
    const [then, start] = origin ? [origin, answer.origin?.start] : [now, undefined];
    const block = then.blocks.find((each) =>
      start === undefined
        ? [each.key, spareKey(each, then)].map(inFile).includes(key)
        : each.start === start,
    );
    return block ? { key, answer, then, block } : [];
  });

  const keys = new Map<WidgetBlock, string>();
  const isCurrent = ({ then }: { then: WidgetText }): number => Number(then === now);
  const homeless = given
    .sort((a, b) => isCurrent(b) - isCurrent(a))
    .filter(({ key, then, block }) => {
      const same = then === now ? block : successors(then, now).get(block);
      if (same && !keys.has(same)) keys.set(same, key);
      return !same;
    });
  for (const { key, answer, then, block } of homeless) {
    if (!block.key.startsWith(`${block.name} title `)) continue;
    const families = new Set(then.blocks.map(familyOf));
    const [heir, another] = now.blocks.filter(
      (each) =>
        each.name === block.name &&
        !keys.has(each) &&
        !families.has(familyOf(each)) &&
        feedbackOf(each, answer.entries).length > 0,
    );
    if (heir && !another) keys.set(heir, key);
  }
  return now.blocks.map((block) => {
    const own = answers.has(inFile(block.key)) ? spareKey(block, now) : block.key;
    return { ...block, key: keys.get(block) ?? inFile(own) };
  });
}

/** What each widget of `then` has become in `now`. */
function successors(then: WidgetText, now: WidgetText): Pairs {
  const known = paired.get(then) ?? new WeakMap<WidgetText, Pairs>();
  const among = ({ blocks }: WidgetText, family: string): WidgetBlock[] =>
    blocks.filter((block) => familyOf(block) === family);
  const pairs =
    known.get(now) ??
    new Map(
      [...new Set(then.blocks.map(familyOf))].flatMap((family) =>
        pairTwins(
          among(then, family).map((block) => traitsOf(block, then)),
          among(now, family).map((block) => traitsOf(block, now)),
        ),
      ),
    );
  paired.set(then, known.set(now, pairs));
  return pairs;
}

/** By their own text and then by what leads up to them, the likest first. A tie pairs none. */
function pairTwins(olds: Traits[], news: Traits[]): [WidgetBlock, WidgetBlock][] {
  const isInOrder =
    olds.length === news.length &&
    (olds.length === 1 || olds.every(({ source }, at) => source === news[at]?.source));
  if (isInOrder)
    return olds.flatMap(({ block }, at) => (news[at] ? [[block, news[at].block]] : []));
  const all = [...olds, ...news];
  const byScore = new Map<number, [WidgetBlock, WidgetBlock][]>();
  for (const old of olds) {
    const telling = [...old.words].filter((word) => !all.every(({ words }) => words.has(word)));
    for (const { block, source, words, body, lead } of news) {
      const kept =
        telling.length > 0 ? telling.filter((word) => words.has(word)).length / telling.length : 1;
      if (kept < MIN_KEPT) continue;
      const likeness = source === old.source ? 3 : kept + dice(old.body, body);
      const score = likeness + dice(old.lead, lead) / 2;
      if (!byScore.has(score)) byScore.set(score, []);
      byScore.get(score)?.push([old.block, block]);
    }
  }
  const claims = new Map<WidgetBlock, number>();
  return [...byScore]
    .sort(([a], [b]) => b - a)
    .flatMap(([, equals]) => {
      const open = equals.filter((pair) => pair.every((block) => !claims.has(block)));
      for (const block of open.flat()) claims.set(block, (claims.get(block) ?? 0) + 1);
      return open.filter((pair) => pair.every((block) => claims.get(block) === 1));
    });
}

interface Traits {
  block: WidgetBlock;
  source: string;
  words: Set<string>;
  body: Int32Array;
  lead: Int32Array;
}

function traitsOf(block: WidgetBlock, { text, blocks }: WidgetText): Traits {
  const { start, end } = block;
  const previous = blocks.findLast((other) => other.end <= start)?.end ?? 0;
  const source = text.slice(start, end);
  const lead = text.slice(Math.max(previous, start - LEAD_LENGTH), start);
  const words = new Set(source.toLowerCase().match(/[\p{L}\p{N}]+/gu));
  return { block, source, words, body: trigramsIn(source), lead: trigramsIn(lead) };
}
