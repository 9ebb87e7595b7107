import type { Answer } from '../answers';
import { capitalised } from '../text/words';
import { escaped, joined } from '../widgets/words';
import { OVERALL } from './keys';
import {
  byCategory,
  pullRequestName,
  resultOf,
  tallyOf,
  tallyWords,
  webAddress,
  type Check,
  type Checklist,
} from './model';

/** A checklist with its results as Markdown, for where nothing can be operated. */
export function plainChecklist({ title, summary, pr, items }: Checklist, answer: Answer): string {
  const url = webAddress(pr?.url)?.replace(/[<>]/g, encodeURIComponent);
  const overall = answer.get(OVERALL)?.note?.trim();
  const parts = [
    `# ${escaped(title)}`,
    summary,
    pr && (url ? `[${escaped(pullRequestName(pr))}](<${url}>)` : escaped(pullRequestName(pr))),
    `${capitalised(tallyWords(tallyOf(items, answer)))}.`,
    ...byCategory(items).flatMap(([category, checks]) => [
      `## ${escaped(category || 'Checks')}`,
      ...checks.map((check) => plainCheck(check, answer)),
    ]),
    overall && `## Overall notes\n\n${escaped(overall)}`,
  ];
  return `${joined('\n\n', parts)}\n`;
}

function plainCheck(item: Check, answer: Answer): string {
  const { id, check, critical, description, steps, reason, files } = item;
  const [result, note] = [resultOf(answer.get(id)), answer.get(id)?.note?.trim()];
  const state = `**${capitalised(result ?? 'not checked')}:**`;
  const body = joined(
    '\n\n',
    `[${result === 'passed' ? 'x' : ' '}] ${state} ${escaped(check)}${critical ? ' (critical)' : ''}`,
    description,
    steps.map((step, index) => `${index + 1}. ${escaped(step)}`).join('\n'),
    reason && `Why: ${escaped(reason)}`,
    files.length > 0 && `Files: ${files.map(escaped).join(', ')}`,
    note && `Note: ${escaped(note)}`,
  );
  return `- ${body.replace(/\n(?!\n)/g, '\n  ')}`;
}
