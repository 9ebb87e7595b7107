/* How a packet words its threads. */
import {
  goesOn,
  type Author,
  type Finding,
  type Message,
  type PageElement,
  type ThreadKind,
} from './model';
import { formatLines, type LineRange } from './text/lines';
import { fenced, nameInLine, prose } from './text/quoting';
import { occurrences } from './text/span';
import { oneLine } from './text/words';
import type { Progress } from './view';

export interface PacketThread {
  id: string;
  kind: ThreadKind;
  /** Absent on a remark about the whole review. */
  path?: string;
  /** Absent when the thread is outdated or not on a span. */
  lines?: LineRange;
  quote?: string;
  /** What it is on in a page or a preview. Its text is quoted in place of the source. */
  element?: PageElement;
  finding?: Finding;
  /** Set when `lines` are in the text from before the changes. `line` is where they would be now. */
  oldSide?: { line?: number };
  /** Which occurrence of the quote on its line, from 1, when there are several. */
  occurrence?: number;
  /** Set on a thread that the agent has had in an earlier packet. */
  earlier?: Pick<Progress, 'since' | 'state' | 'isClaimed'>;
  /** The text that it was written on, where `quote` differs and the agent has not had it. */
  writtenOn?: string;
  /** The person has taken back the change that it is about. `quote` is that change. */
  isReverted?: boolean;
  /** Their images are absolute paths. */
  messages: readonly [Message, ...Message[]];
}

const MAX_QUOTE_LINES = 24;
const MAX_QUOTE_LINE_LENGTH = 2000;

const HEADINGS = {
  overall: 'Overall',
  change: 'Change',
  concern: 'Concerns (resolve each, or say why it does not apply)',
  explain: 'Explain (answer only, change nothing)',
};

const FINDING_HEADINGS: Record<Finding['ruling'], string> = {
  undecided: 'Findings of a critique',
  accepted: 'Findings of a critique that I accept (act on each)',
  revised: 'Findings of a critique that I revised (my reply counts over the finding)',
  questioned: 'Findings of a critique that I question (answer only, change nothing)',
  rejected: 'Findings of a critique that I rejected (for context: do not act on them)',
};

function headingFor({ kind, path, finding, messages: [{ author }] }: PacketThread): string {
  if (finding) return FINDING_HEADINGS[finding.ruling];
  if (author.role === 'agent') return 'Your questions, with my answers';
  if (author.role !== 'person') return `From ${nameOf(author)}`;
  if (kind === 'concern' || kind === 'explain') return HEADINGS[kind];
  return path === undefined ? HEADINGS.overall : HEADINGS.change;
}

export function threadSections(threads: PacketThread[]): string[] {
  const sections = new Map(Object.values(HEADINGS).map((heading) => [heading, [] as string[]]));
  for (const thread of threads) {
    const heading = headingFor(thread);
    const items = sections.get(heading) ?? [];
    items.push(formatThread(thread));
    sections.set(heading, items);
  }
  return [...sections]
    .filter(([, items]) => items.length > 0)
    .map(([heading, items]) => `## ${heading}\n${items.join('\n\n')}`);
}

export function formatThread(thread: PacketThread): string {
  const [remark, ...replies] = thread.messages;
  const heading = `**${thread.id}** ${placeOf(thread)}`.trimEnd();
  const { element } = thread;
  const quote =
    element && (!element.isText || !thread.earlier)
      ? element.text || undefined
      : (thread.quote ?? element?.text);
  return [
    quote === undefined ? heading : `${heading}\n${quoted(quote)}`,
    element && elementOf(element),
    thread.writtenOn && `When I wrote this, the text was:\n${quoted(thread.writtenOn)}`,
    reminder(thread),
    ...(thread.finding ? findingLines(thread.finding, remark) : [instruction(thread.kind, remark)]),
    ...imagesOf(remark),
    ...replies.flatMap((reply, index) => [
      (reply.text.trim() !== '' || reply.images.length > 0) &&
        labelled(
          `${nameOf(reply.author)} ${goesOn(thread.messages, index + 1) ? 'adds' : 'replied'}:`,
          reply.text,
        ),
      ...imagesOf(reply),
    ]),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function findingLines(
  { label, type, severity, suggestion, looseQuote }: Finding,
  { text }: Message,
): string[] {
  return [
    labelled(`${label} (${oneLine(type)}, ${severity}):`, text),
    looseQuote ? labelled('It quotes this, which I could not place:', looseQuote) : '',
    suggestion ? labelled('It suggests:', suggestion) : '',
  ];
}

function elementOf({ selector, html, isText, scene }: PageElement): string {
  const lead = `${isText ? 'In the element' : 'The element'}: ${oneLine(selector)}${scene === undefined ? '' : `, in "${oneLine(scene)}"`}`;
  return html === undefined ? lead : `${lead}\n${fenced(html, 'html')}`;
}

function reminder({ earlier, kind, finding, messages }: PacketThread): string {
  if (earlier?.since === undefined) return '';
  const { since, state, isClaimed } = earlier;
  const isReplied = messages.at(-1)?.author.role === 'agent';
  const open = (why: string): string => `Still open from round ${since}: ${why}.`;
  switch (state) {
    case 'to-check':
      return `From round ${since}, and not yet closed by me. If you have dealt with it, there is nothing more to do.`;
    case 'untouched':
      if (isClaimed) return open('you said that it is fixed, but this text is the same');
      if (isReplied) return open('you replied, and this text is the same');
      if (kind !== 'explain' && finding?.ruling !== 'questioned')
        return open('you have not changed this');
      // A question that it has answered comes back only with a follow-up.
      return messages.some(({ author }) => author.role === 'agent')
        ? ''
        : open('you have not answered this with `signoff reply`');
    case 'answered':
      return open('your answer does not settle it');
    case 'reverted':
      return '';
    case 'changed':
    case 'moved':
    case 'removed':
      return open('your change does not settle it');
  }
}

function placeOf({ path, lines, quote, occurrence, oldSide, isReverted }: PacketThread): string {
  if (path === undefined) return '';
  const file = nameInLine(path);
  if (isReverted) return `${file} (about a change of yours that I have since reverted)`;
  if (!lines) return quote === undefined ? file : `${file} (this text has since changed)`;
  if (oldSide) {
    const now = oldSide.line === undefined ? '' : `, now around line ${oldSide.line}`;
    return `${file}:${formatLines(lines)} (the old code, from before your change${now})`;
  }
  const which = occurrence ? ` (occurrence ${occurrence} on that line)` : '';
  return `${file}:${formatLines(lines)}${which}`;
}

function instruction(kind: ThreadKind, { author, text }: Message): string {
  if (author.role === 'agent') return labelled('You asked:', text);
  const isPerson = author.role === 'person';
  switch (kind) {
    case 'replace':
      return text === '' ? 'Delete this.' : labelled('Replace with:', text);
    case 'insert':
      return labelled('Insert after this:', text);
    case 'delete':
      return text.trim() ? labelled('Delete this. Reason:', text) : 'Delete this.';
    case 'explain':
      if (!text.trim()) return 'Explain this.';
      return isPerson ? prose(text) : labelled('Explain (answer only, change nothing):', text);
    case 'concern':
      return isPerson ? prose(text) : labelled('Concern:', text);
    case 'comment':
      return isPerson ? prose(text) : labelled('Comment:', text);
  }
}

function nameOf({ role, name }: Author): string {
  if (role === 'person') return 'I';
  // In a packet the person is "I" and the agent is "you".
  return /^(?:i|you|me)$/i.test(name ?? '')
    ? `the ${role} "${name}"`
    : nameInLine(name || `the ${role}`);
}

function imagesOf({ images }: Message): string[] {
  return images.map((path) => `Image (open it): ${nameInLine(path)}`);
}

/** Text goes on the label's line only where every character of it stays visible. */
function labelled(label: string, text: string): string {
  const fitsLine = text === text.trim() && text === oneLine(text);
  return fitsLine ? `${label} ${text}` : `${label}\n${fenced(text)}`;
}

function quoted(quote: string): string {
  const lines = quote.split(/\r\n|[\n\r\u2028\u2029]/).map(shortened);
  const kept = MAX_QUOTE_LINES / 2;
  const shown =
    lines.length > MAX_QUOTE_LINES
      ? [...lines.slice(0, kept), `[… ${lines.length - 2 * kept} lines …]`, ...lines.slice(-kept)]
      : lines;
  return shown.map((line) => (line ? `> ${line}` : '>')).join('\n');
}

function shortened(line: string): string {
  if (line.length <= MAX_QUOTE_LINE_LENGTH) return line;
  const kept = MAX_QUOTE_LINE_LENGTH / 2;
  return `${line.slice(0, kept)} […] ${line.slice(-kept)}`;
}

/** Which occurrence of `quote` starts at `column` of `line`, if the line has more than one. */
export function occurrenceOn(line: string, quote: string, column: number): number | undefined {
  const starts = occurrences(line, quote);
  return starts.length > 1 ? starts.filter((start) => start <= column).length : undefined;
}
