import * as z from 'zod/mini';
import type { Answer } from '../../answers';
import { fenced } from '../../packet';
import { oneLine, truncated } from '../../text/words';
import { flag, header, itemsWithIds, label, numberFrom, optionalList, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined } from '../words';
import { passage } from './asking-fields';
import { noteOnly, plainFact, plainItem, strong } from './asking-words';
import { fileEntry, rowsOf, type Excerpt, type Row } from './code-review-model';

interface File extends Excerpt {
  path: string;
  language?: string;
  comments: { line: number; body: string; author?: string }[];
}

function placeOf({ path, diff }: File, { number, change, text: code }: Row): string {
  // A diff's rows are numbered straight through, so theirs are not the file's line numbers.
  const where = diff ? `${oneLine(path)}, row ${number} of the diff` : `${oneLine(path)}:${number}`;
  const words = truncated(oneLine(code).trim(), 200);
  const line = joined(' ', change, 'line');
  return `${where}, on ${words ? `the ${line} "${words}"` : `an empty ${line}`}.`;
}

function plainFile(file: File, answer: Answer): string {
  const byLine = new Map<number, File['comments']>();
  for (const comment of file.comments) {
    if (!byLine.has(comment.line)) byLine.set(comment.line, []);
    byLine.get(comment.line)?.push(comment);
  }
  const remarks = rowsOf(file).flatMap(({ id, number }) => [
    ...(byLine.get(number) ?? []).map(
      ({ body, author = 'the agent' }) => `Line ${number}, ${escaped(author)}:\n${body}`,
    ),
    plainFact(`Line ${number}, note`, answer.get(id)?.note),
  ]);
  const language = file.diff ? 'diff' : /^[\w+#-]*/.exec(file.language ?? '')?.[0];
  return joined(
    '\n\n',
    `${strong(file.path)}, from line ${file.start_line}`,
    fenced(file.code, language),
    joined(
      '\n',
      remarks.map((remark) => remark && plainItem(remark)),
    ),
    plainFact('Note', answer.get(fileEntry(file))?.note),
  );
}

export const codeReview = defineWidget({
  name: 'code-review',
  use: 'Excerpts of code or diffs with your remarks, for the person to comment on line by line.',
  schema: z.lazy(() =>
    z.object({
      ...header,
      files: itemsWithIds(
        z.pipe(
          z.object({
            id: z.optional(label),
            path: label,
            code: passage,
            language: z.optional(text),
            start_line: z._default(numberFrom(0), 1),
            diff: z.optional(flag),
            comments: optionalList(
              z.object({ line: numberFrom(0), body: text, author: z.optional(text) }),
            ),
          }),
          z.transform((file) => {
            const first = file.start_line;
            const last = first + file.code.split('\n').length - 1;
            // One that misses the excerpt stands at its nearest line, and says which it meant.
            const comments = file.comments.map((comment) => {
              const line = Math.min(
                last,
                Math.max(first, first + Math.round(comment.line - first)),
              );
              return line === comment.line
                ? comment
                : { ...comment, line, body: `On line ${comment.line}: ${comment.body}` };
            });
            return { ...file, comments };
          }),
        ),
        ({ path }) => path,
      ),
    }),
  ),
  example: `title: Retries for the mail queue
files:
  - path: src/retry.ts
    start_line: 12
    code: |
      export function delayBefore(attempt: number): number {
        const delay = 500 * 2 ** attempt;
        return Math.min(delay, 60_000);
      }
    comments:
      - { line: 14, body: Is a minute too long for a password reset? }
  - path: config/queue.yaml
    diff: true
    code: |
      queue: mail
      - attempts: 1
      + attempts: 8`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),

  feedback: ({ files }, answer) =>
    files.flatMap((file) => [
      ...noteOnly(`On ${oneLine(file.path)}.`, answer.get(fileEntry(file))?.note),
      ...rowsOf(file)
        .filter(({ id }) => answer.has(id))
        .flatMap((row) => noteOnly(placeOf(file, row), answer.get(row.id)?.note)),
    ]),
  plain: ({ files }, answer) => files.map((file) => plainFile(file, answer)).join('\n\n'),
});
