import type { Answer } from '../answers';
import { OVERALL } from '../checklist/keys';
import { resultOf, tallyOf, tallyWords, type Checklist, type Result } from '../checklist/model';
import { capitalised } from '../text/words';
import { escaped, joined } from '../widgets/words';
import { inert } from './wording';

/** A checklist's results as they are posted. All of it is plain text. */
export interface Results {
  title: string;
  tally: string;
  groups: { result: Result | 'open'; label: string; checks: { check: string; note?: string }[] }[];
  notes?: string;
}

const GROUPS = [
  ['failed', 'Failed'],
  ['skipped', 'Skipped'],
  ['open', 'Not checked'],
  ['passed', 'Passed'],
] as const;

/** `outdated` are the checks that changed after they were marked. */
export function resultsOf(
  { title, items }: Checklist,
  answer: Answer,
  outdated: ReadonlySet<string>,
): Results {
  const noteOn = (id: string): string | undefined => answer.get(id)?.note?.trim() || undefined;
  const groups = GROUPS.map(([result, label]) => ({
    result,
    label,
    checks: items
      .filter(({ id }) => (resultOf(answer.get(id)) ?? 'open') === result)
      .map(({ id, check, critical }) => ({
        check: joined(
          ' ',
          check,
          critical && '(critical)',
          outdated.has(id) && '(changed since it was marked)',
        ),
        note: noteOn(id),
      })),
  }));
  return {
    title,
    tally: `${capitalised(tallyWords(tallyOf(items, answer)))}.`,
    groups: groups.filter(({ checks }) => checks.length > 0),
    notes: noteOn(OVERALL),
  };
}

/** No line begins with anyone's text: GitLab would run one such as `/approve` as a command. */
export function resultsMarkdown({ title, tally, groups, notes }: Results): string {
  const quoted = (text: string, indent: string): string =>
    text
      .split('\n')
      .map((line) => `${indent}> ${escaped(line)}`.trimEnd())
      .join('\n');
  const sections = groups.map(({ label, checks }) =>
    joined(
      '\n',
      `#### ${label}\n`,
      ...checks.flatMap(({ check, note }) => [`- ${inert(check)}`, note && quoted(note, '  ')]),
    ),
  );
  return joined(
    '\n\n',
    `### Checklist: ${inert(title)}`,
    tally,
    ...sections,
    notes && `#### Notes\n\n${quoted(notes, '')}`,
  );
}
