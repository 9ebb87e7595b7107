import * as z from 'zod/mini';
import { SignoffError } from './errors';
import { isRecord } from './json';
import type { ThreadKind } from './model';
import type { LineRange } from './text/lines';

/* Plannotator's external annotations, which have one form for documents and one for code. */

export type Annotation = Record<string, unknown>;

/** An annotation in Signoff's own words. */
export interface Remark {
  source: string;
  kind: ThreadKind;
  /** For `replace`, the new code. */
  text: string;
  /** What goes with new code, as a reply. */
  note?: string;
  /** With neither, it is on the whole review. */
  quote?: string;
  code?: { path: string; lines?: LineRange; side?: 'old' };
}

const MOST_SOURCE_LENGTH = 200;
const words = z.optional(z.string());
const line = z.optional(z.int().check(z.nonnegative()));
const source = z.string().check(
  z.regex(/\S/),
  z.refine((name) => name.length <= MOST_SOURCE_LENGTH),
);

const onDocument = z.object({
  source,
  text: z.string().check(z.regex(/\S/)),
  type: z._default(z.enum(['COMMENT', 'DELETION', 'GLOBAL_COMMENT']), 'GLOBAL_COMMENT'),
  originalText: words,
  author: words,
});

const CONTEXT_FIELDS = [
  ...['originalCode', 'author', 'severity', 'reasoning', 'reviewProfileLabel', 'prUrl', 'prTitle'],
  ...['prRepo', 'diffScope', 'commitSha', 'commitSubject', 'gitButlerDiffType'],
  ...['gitButlerDiffLabel', 'gitButlerBase', 'gitButlerSnapshotId'],
];

const onCode = z.object({
  ...Object.fromEntries(CONTEXT_FIELDS.map((name) => [name, words])),
  source,
  text: words,
  suggestedCode: words,
  type: z._default(z.enum(['comment', 'suggestion', 'concern']), 'comment'),
  scope: z._default(z.enum(['line', 'file', 'general']), 'line'),
  filePath: z.optional(z.string().check(z.refine((path) => !path.includes('\0')))),
  lineStart: line,
  lineEnd: line,
  side: z._default(z.enum(['new', 'old']), 'new'),
  severity: words,
  reasoning: words,
  prNumber: z.optional(z.int().check(z.positive())),
});

const EXPECTED: Record<string, string> = {
  source: `a name of up to ${MOST_SOURCE_LENGTH} characters`,
  text: 'some text',
  type: 'COMMENT, DELETION or GLOBAL_COMMENT for a document, and comment, suggestion or concern for code',
  scope: 'line, file or general',
  side: 'new or old',
  filePath: 'a path',
  lineStart: 'a whole number',
  lineEnd: 'a whole number',
  prNumber: 'a whole number from 1',
};

const SEVERITIES = new Map([
  ['important', 'Important'],
  ['nit', 'Nit'],
  ['pre_existing', 'Already there before'],
]);

function refuse(message: string): never {
  throw new SignoffError('bad-input', message);
}

function checked<Schema extends z.ZodMiniType>(schema: Schema, given: Annotation): z.infer<Schema> {
  const result = z.safeParse(schema, given);
  if (result.success) return result.data;
  const field = String(result.error.issues[0]?.path[0]);
  return refuse(`"${field}" must be ${EXPECTED[field] ?? 'a string'}.`);
}

function isOnCode(given: Annotation): boolean {
  if (typeof given.type === 'string') return given.type === given.type.toLowerCase();
  return ['filePath', 'scope', 'lineStart', 'suggestedCode'].some((field) => field in given);
}

/** Checks what a tool sent. `annotation` is that with its defaults, as the API gives it back. */
export function readAnnotation(
  candidate: unknown,
  now: number,
): { annotation: Annotation; remark: Remark } {
  if (!isRecord(candidate)) refuse('It must be an object with "source" and "text".');
  // Many programs write null for a field that they have no value for.
  const given = Object.fromEntries(Object.entries(candidate).filter(([, value]) => value !== null));
  if (isOnCode(given)) {
    const read = checked(onCode, given);
    const annotation = { lineStart: 0, lineEnd: 0, ...read, createdAt: now };
    return { annotation, remark: codeRemark(read) };
  }
  const read = checked(onDocument, given);
  const { type, text, originalText = '' } = read;
  const isOverall = type === 'GLOBAL_COMMENT';
  if (!isOverall && !originalText.trim()) refuse(`A ${type} needs "originalText".`);
  // "createdA" is how the API spells it for documents.
  const added = { originalText, createdA: now, blockId: 'external', startOffset: 0, endOffset: 0 };
  const kind = type === 'DELETION' ? 'delete' : 'comment';
  return {
    annotation: { ...read, ...added },
    remark: { source: read.source, kind, text, quote: isOverall ? undefined : originalText },
  };
}

function codeRemark(read: z.infer<typeof onCode>): Remark {
  const { text = '', suggestedCode, scope, filePath = '', lineStart, lineEnd, reasoning } = read;
  if (!text.trim() && !suggestedCode) refuse('Give "text" or "suggestedCode".');
  if (scope !== 'general' && !filePath) refuse('Give "filePath", or the "scope" general.');
  if (scope === 'line' && !(lineStart && lineEnd))
    refuse('Give "lineStart" and "lineEnd", counted from 1, or the "scope" file.');
  const lines = scope === 'line' ? { startLine: lineStart ?? 1, endLine: lineEnd ?? 1 } : undefined;
  const side = lines && read.side === 'old' ? ('old' as const) : undefined;
  const where = {
    source: read.source,
    code: scope === 'general' ? undefined : { path: filePath, lines, side },
  };
  const severity = text.trim() && (SEVERITIES.get(read.severity ?? '') ?? read.severity);
  const said = [severity ? `${severity}: ${text}` : text, reasoning].filter(Boolean).join('\n\n');
  if (suggestedCode && lines && !side)
    return { ...where, kind: 'replace', text: suggestedCode, note: said || undefined };
  return {
    ...where,
    kind: read.type === 'concern' ? 'concern' : 'comment',
    text: [said, suggestedCode && `Suggested:\n${suggestedCode}`].filter(Boolean).join('\n\n'),
  };
}
