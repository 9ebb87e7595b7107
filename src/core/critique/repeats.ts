/* A critique is not to raise again what the person has rejected. */
import { isRejected, type Review } from '../model';
import { oneLine, truncated } from '../text/words';

/** The share of their words that two comments on one passage have in common if they say the same. */
const MIN_SHARED = 0.5;
const MAX_TOLD_LENGTH = 300;

export interface Remark {
  file?: string;
  quote: string;
  comment: string;
}

export interface Rejected extends Remark {
  label: string;
  /** The person's last words on it. */
  reason?: string;
}

export function rejectedFindings(
  { threads }: Review,
  textOf: (revision: string) => string | undefined,
): Rejected[] {
  return [...threads.values()].filter(isRejected).map(({ file, anchor, finding, messages }) => ({
    label: finding?.label ?? '',
    file,
    quote:
      (anchor && textOf(anchor.revision)?.slice(anchor.start, anchor.end)) ??
      finding?.looseQuote ??
      '',
    comment: messages[0].text,
    reason: messages.findLast(({ author }) => author.role === 'person')?.text,
  }));
}

/** For the model, in at most `room` characters. The latest come first. */
export function listRejected(rejected: readonly Rejected[], room: number): string {
  const short = (text: string): string => truncated(oneLine(text), MAX_TOLD_LENGTH);
  let left = room;
  return rejected
    .toReversed()
    .map(
      ({ quote, comment, reason }) =>
        `- ${quote && `On "${short(quote)}": `}${short(comment)}${reason ? ` My reason: ${short(reason)}` : ''}`,
    )
    .filter((row) => (left -= row.length + 1) >= 0)
    .join('\n');
}

const wordsIn = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

function isSamePassage(a: string, b: string): boolean {
  const [one = '', other = ''] = [a, b].map((quote) => ` ${wordsIn(quote).join(' ')} `);
  return one.includes(other) || other.includes(one);
}

function saysTheSame(a: string, b: string): boolean {
  const [one, other] = [new Set(wordsIn(a)), new Set(wordsIn(b))];
  const shared = [...one].filter((word) => other.has(word)).length;
  return shared >= MIN_SHARED * Math.max(one.size, other.size, 1);
}

/** Another concern about the same passage is no repeat, nor is the same concern elsewhere. */
export function repeated(remark: Remark, rejected: readonly Rejected[]): Rejected | undefined {
  return rejected.find(
    ({ file, quote, comment }) =>
      file === remark.file &&
      isSamePassage(quote, remark.quote) &&
      saysTheSame(comment, remark.comment),
  );
}
