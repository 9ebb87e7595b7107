import * as z from 'zod/mini';
import { SignoffError } from '../errors';
import { asString, isRecord } from '../json';
import type { Author, ThreadKind } from '../model';
import { authorName, colleague } from '../share/names';
import { toLf } from '../text/line-ends';
import { withLooseQuote } from './kind-labels';
import type { Remark } from './remark';
import { RenderedQuotes } from './rendered-quotes';

const list = z.array(z.unknown());
const payloadSchema = z.object({
  p: z.string(),
  a: list,
  g: z.nullish(list),
  d: z.nullish(list),
  s: z.nullish(list),
  h: z.nullish(z.string()),
});

/** What follows each tag, before the author and the images. */
const TUPLES = new Map<unknown, { kind: ThreadKind; slots: ('quote' | 'text')[] }>([
  ['C', { kind: 'comment', slots: ['quote', 'text'] }],
  ['D', { kind: 'delete', slots: ['quote'] }],
  ['G', { kind: 'comment', slots: ['text'] }],
  ['R', { kind: 'replace', slots: ['quote', 'text'] }],
  ['I', { kind: 'insert', slots: ['quote', 'text'] }],
]);

interface Annotation {
  kind: ThreadKind;
  /** Absent on a comment about the whole document. */
  quote?: string;
  /** It was made on text that the document no longer has. */
  isOnRemoved?: boolean;
  text: string;
  author: Author;
  imageNames: string[];
}

export interface PlannotatorShare {
  text: string;
  isHtml: boolean;
  annotations: Annotation[];
}

/** `undefined` if the payload is another program's. */
export function plannotatorShareIn(payload: unknown): PlannotatorShare | undefined {
  if (!isRecord(payload) || !('p' in payload)) return undefined;
  const { data } = payloadSchema.safeParse(payload);
  const text = toLf(data?.h || (data?.p ?? '')).replace(/^\ufeff/, '');
  if (!data || !text.trim() || text.includes('\0')) refuse('has no document, or is damaged');
  const annotations = data.a.map((tuple, index) => ({
    ...readTuple(tuple, index, asString(data.s?.[index])),
    isOnRemoved: data.d?.[index] === 'removed',
  }));
  const attached = data.g?.length ? [readTuple(['G', '', null, data.g], 0)] : [];
  return { text, isHtml: Boolean(data.h), annotations: [...annotations, ...attached] };
}

function refuse(problem: string): never {
  throw new SignoffError('bad-input', `The Plannotator link ${problem}. Ask for a new one.`);
}

function readTuple(tuple: unknown, index: number, tool?: string): Annotation {
  const [tag, ...values] = Array.isArray(tuple) ? (tuple as unknown[]) : [];
  const { kind, slots } = TUPLES.get(tag) ?? refuse(`has an unknown annotation at [${index}]`);
  const slot = (name: 'quote' | 'text'): string | undefined => {
    if (!slots.includes(name)) return undefined;
    const value = asString(values[slots.indexOf(name)] ?? '');
    return toLf(value ?? refuse(`has a damaged annotation at [${index}]`));
  };
  const [author, images] = values.slice(slots.length);
  return {
    kind,
    quote: slot('quote'),
    text: slot('text') ?? '',
    author: tool
      ? { role: 'tool', name: authorName(tool, 'Plannotator') }
      : colleague(asString(author), 'Plannotator'),
    imageNames: (Array.isArray(images) ? images : []).map(
      (image: unknown) =>
        asString(Array.isArray(image) ? image[1] : image)?.replace(/^.*[\\/]/s, '') ?? 'image',
    ),
  };
}

/** `revision` names the share's text, which stands for `file`. */
export function plannotatorRemarks(
  { text: source, isHtml, annotations }: PlannotatorShare,
  file: string,
  revision: string,
): Remark[] {
  const quotes = RenderedQuotes.of(source, !isHtml);
  return annotations.flatMap((annotation): Remark[] => {
    const { quote, isOnRemoved, author, imageNames } = annotation;
    const span = quote === undefined || isOnRemoved ? undefined : quotes.spanOf(quote);
    const { kind, text } = span ? annotation : withLooseQuote(quote ?? '', annotation);
    // The link has only their paths, which are of another machine and are never read.
    const note =
      imageNames.length > 0 && `(Images that are not in the link: ${imageNames.join(', ')})`;
    const isNewText = kind === 'replace' || kind === 'insert';
    const texts = !note ? [text] : isNewText ? [text, note] : [`${text}\n${note}`.trimStart()];
    if (!span && !texts.join('').trim()) return [];
    return [
      {
        // An annotation has no id, and so is known by all that it says.
        id: JSON.stringify(['plannotator', file, author, kind, quote, texts]),
        kind,
        file: quote === undefined ? undefined : file,
        anchor: span && { revision, ...span },
        messages: texts.map((words, at) => ({ id: `${at}`, author, text: words, images: [] })),
        state: 'open',
      },
    ];
  });
}
