import { isVerificationHeading } from '../checklist/plan-headings';
import { readPlan } from '../plan-check/read-plan';
import { toLf } from '../text/line-ends';
import { lintWidgets } from '../widgets/lint';

/** More than this before the title is a part of the plan. */
const MOST_PREAMBLE = 400;

/** A model's reply without the sentence and the fence that it tends to put around a plan. */
export function planIn(reply: string): string {
  const text = toLf(reply).trim();
  const title = text.search(/^# /m);
  if (title < 0 || title > MOST_PREAMBLE || text.startsWith('---')) return `${text}\n`;
  const fence = /^(`{3,}|~{3,})(?:markdown|md)?\n+$/m.exec(text.slice(0, title));
  if (!fence && /^(?:`{3}|~{3})/m.test(text.slice(0, title))) return `${text}\n`;
  const end = fence ? text.lastIndexOf(`\n${fence[1]}`) : -1;
  return `${text.slice(title, end > title ? end : undefined).trimEnd()}\n`;
}

/** Where a plan is not in the form that was asked for, as sentences. */
export function faultsIn(plan: string): string[] {
  const { headings, mentions } = readPlan(plan);
  const { problems } = lintWidgets(plan, { path: 'plan.md' });
  return [
    !headings.slice(0, 2).some((heading) => /context|background/i.test(heading)) &&
      'It does not open with its context.',
    mentions.length === 0 && 'It names no file to create, modify, delete or refer to.',
    !headings.some(isVerificationHeading) && 'It does not say how to verify the work.',
    ...problems.map(({ line, message }) => `Its widget on line ${line} is broken: ${message}`),
  ].filter((fault) => fault !== false);
}
