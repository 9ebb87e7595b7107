import type { Answer, AnswerEntry } from '../answers';

export const RESULTS = ['passed', 'failed', 'skipped'] as const;
export type Result = (typeof RESULTS)[number];

export interface Check {
  id: string;
  category?: string;
  check: string;
  /** Markdown. */
  description?: string;
  steps: string[];
  reason?: string;
  /** Files or folders, those of `diffMap` among them. */
  files: string[];
  /** By path: how many of a file's hunks it covers, or which, from 1. */
  diffMap: [path: string, hunks: number | number[]][];
  critical: boolean;
}

/** What the agent says of a changed file. */
export interface ClaimedDiff {
  path: string;
  hunks: number;
  lines?: number;
  status: 'new' | 'modified';
}

export interface Checklist {
  title: string;
  /** Markdown. */
  summary?: string;
  pr?: { number?: string; url?: string; title?: string; branch?: string; provider?: string };
  fileDiffs: ClaimedDiff[];
  items: Check[];
}

/** A revision's text is the JSON of a checklist that has been checked, so it needs no schema. */
export function storedChecklist(text: string | undefined): Checklist | undefined {
  return text ? (JSON.parse(text) as Checklist) : undefined;
}

/** Stands for a check whose words are not known. */
export function bareCheck(id: string, critical = false): Check {
  return { id, check: id, steps: [], files: [], diffMap: [], critical };
}

export function resultOf(entry: AnswerEntry | undefined): Result | undefined {
  return RESULTS.find((result) => result === entry?.choice);
}

export function hasNotes(entry: AnswerEntry | undefined): boolean {
  return Boolean(entry?.note?.trim()) || Boolean(entry?.images?.length);
}

export interface Tally extends Record<Result, number> {
  total: number;
  open: number;
  /** How many of the open ones are critical. */
  critical: number;
}

export function tallyOf(
  checks: readonly { id: string; critical?: boolean }[],
  answer: Answer,
): Tally {
  const tally = { total: checks.length, passed: 0, failed: 0, skipped: 0, open: 0, critical: 0 };
  for (const { id, critical } of checks) {
    const result = resultOf(answer.get(id));
    tally[result ?? 'open']++;
    if (critical && !result) tally.critical++;
  }
  return tally;
}

/** "2 passed, 1 failed, 5 not checked". */
export function tallyWords(tally: Tally): string {
  const given = RESULTS.flatMap((result) => (tally[result] ? `${tally[result]} ${result}` : []));
  return [...given, ...(tally.open ? [`${tally.open} not checked`] : [])].join(', ');
}

/** In the order in which each category first appears. Checks that have none are under ''. */
export function byCategory(items: readonly Check[]): [string, Check[]][] {
  const groups = new Map<string, Check[]>();
  for (const item of items) {
    const group = groups.get(item.category ?? '');
    if (group) group.push(item);
    else groups.set(item.category ?? '', [item]);
  }
  return [...groups];
}

export function pullRequestName({ number, title, provider }: NonNullable<Checklist['pr']>): string {
  const [kind, sign] = provider === 'gitlab' ? ['Merge request', '!'] : ['Pull request', '#'];
  return `${kind}${number ? ` ${sign}${number}` : ''}${title ? `: ${title}` : ''}`;
}

export function webAddress(url: string | undefined): string | undefined {
  return url !== undefined && /^https?:\/\/\S+$/i.test(url) ? url : undefined;
}
