import { isVerificationHeading } from '../checklist/plan-headings';
import { readPlan } from '../plan-check/read-plan';
import { toLf } from '../text/line-ends';
import { lintWidgets } from '../widgets/lint';

/** More than this before the title is a part of the plan. */
const MAX_PREAMBLE = 400;

const WRAPPER = /^(`{3,}|~{3,})(?:markdown|md)?[ \t]*\n+(?=---\n|$(?![^]))/im;
const FENCE = /^[ \t]*(`{3,}(?!`)|~{3,}(?!~))([^`\n]*)$/gm;

/**
 * Where the fence that wraps a plan is closed, if it ever is. Models nest fences of one length,
 * so it is the first that the plan's own code blocks leave over.
 */
function wrapperEnd(plan: string, wrapper: string): number | undefined {
  const open: { marks: string; index: number; isBare: boolean }[] = [];
  for (const { 1: marks = '', 2: info = '', index } of plan.matchAll(FENCE)) {
    const [inner, isBare] = [open.at(-1), info.trim() === ''];
    if (inner && !marks.startsWith(inner.marks)) continue;
    if (inner && isBare) open.pop();
    else open.push({ marks, index, isBare });
  }
  const [left] = open;
  if (!left?.isBare || !left.marks.startsWith(wrapper)) return undefined;
  // With a section after it, it may be a block of the plan's that was never closed.
  return wrapper.length === 3 && /^#{1,6} /m.test(plan.slice(left.index)) ? undefined : left.index;
}

/** A model's reply without the sentence and the fence that it tends to put around a plan. */
export function planIn(reply: string): string {
  const text = toLf(reply).trim();
  const title = text.search(/^# /m);
  if (title < 0 || title > MAX_PREAMBLE || text.startsWith('---')) return `${text}\n`;
  const preamble = text.slice(0, title);
  const wrapper = WRAPPER.exec(preamble);
  if (!wrapper) return `${/^(?:`{3}|~{3})/m.test(preamble) ? text : text.slice(title)}\n`;
  const plan = text.slice(wrapper.index + wrapper[0].length);
  return `${plan.slice(0, wrapperEnd(plan, wrapper[1] ?? '')).trimEnd()}\n`;
}

const isContextHeading = (heading: string): boolean => /context|background/i.test(heading);

/** False for a reply that only asks a question, refuses or chats. A plan in a poor form is still one. */
export function isPlan(text: string): boolean {
  const { headings, mentions } = readPlan(text);
  if (headings.some((heading) => isContextHeading(heading) || isVerificationHeading(heading)))
    return true;
  const [hasHeadings, hasFiles] = [headings.length > 0, mentions.length > 0];
  if (/[?？][*_)]{0,3}(\s|$)/.test(text)) return headings.length > 1 && hasFiles;
  return hasHeadings || (hasFiles && /^ {0,3}(?:[-*+]|\d{1,9}[.)]) /m.test(text));
}

/** Where a plan is not in the form that was asked for, as sentences. */
export function faultsIn(plan: string): string[] {
  const { headings, mentions } = readPlan(plan);
  const { problems } = lintWidgets(plan, { path: 'plan.md' });
  return [
    !headings.slice(0, 2).some(isContextHeading) && 'It does not open with its context.',
    mentions.length === 0 && 'It names no file to create, modify, delete or refer to.',
    !headings.some(isVerificationHeading) && 'It does not say how to verify the work.',
    ...problems.map(({ line, message }) => `Its widget on line ${line} is broken: ${message}`),
  ].filter((fault) => fault !== false);
}
