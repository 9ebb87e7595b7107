import type { Marks, Status } from '../planc/marks';

export interface Plan extends Marks {
  file: string;
  title: string;
  /** The agent whose plan folder holds it. */
  agent?: string;
  modifiedAt: number;
}

/** Which plans are listed, and in what order. An empty list filters nothing. */
export interface Query {
  search: string;
  statuses: Status[];
  labels: string[];
  hideDone: boolean;
  order: 'date' | 'title';
}

export const NO_FILTER: Pick<Query, 'search' | 'statuses' | 'labels'> = {
  search: '',
  statuses: [],
  labels: [],
};
export const EVERY_PLAN: Query = { ...NO_FILTER, hideDone: false, order: 'date' };

const collator = new Intl.Collator(undefined, { numeric: true });
const byFile = (a: Plan, b: Plan): number => (a.file < b.file ? -1 : 1);
const ORDERS: Record<Query['order'], (a: Plan, b: Plan) => number> = {
  date: (a, b) => b.modifiedAt - a.modifiedAt || byFile(a, b),
  title: (a, b) => collator.compare(a.title, b.title) || byFile(a, b),
};

const searchedTexts = new WeakMap<Plan, string>();

export function isFiltered({ search, statuses, labels }: Query): boolean {
  return search.trim() !== '' || statuses.length > 0 || labels.length > 0;
}

/** A plan needs one of the statuses, one of the labels, and every word of the search. */
export function selectPlans(plans: readonly Plan[], query: Query): Plan[] {
  const { statuses, labels, hideDone } = query;
  const words = folded(query.search).split(/\s+/).filter(Boolean);
  // Asking for done plans by name outweighs hiding them.
  const hasStatus = ({ status }: Plan): boolean =>
    statuses.length > 0 ? statuses.includes(status) : !(hideDone && status === 'done');
  return plans
    .filter(
      (plan) =>
        hasStatus(plan) &&
        (labels.length === 0 || labels.some((label) => plan.labels.includes(label))) &&
        words.every((word) => searchedText(plan).includes(word)),
    )
    .sort(ORDERS[query.order]);
}

/** How many plans have each label, in the labels' order. */
export function countLabels(plans: readonly Plan[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const label of plans.flatMap(({ labels }) => labels))
    counts.set(label, (counts.get(label) ?? 0) + 1);
  return new Map([...counts].sort(([a], [b]) => collator.compare(a, b)));
}

/** The listed plan after or before `from`, which the filter may have just hidden. */
export function neighbourOf(
  listed: readonly Plan[],
  from: Plan | undefined,
  step: 1 | -1,
  order: Query['order'],
): Plan | undefined {
  if (!from) return listed[0];
  const isBeyond = (plan: Plan): boolean =>
    plan.file !== from.file && ORDERS[order](plan, from) * step > 0;
  return step > 0 ? listed.find(isBeyond) : listed.findLast(isBeyond);
}

function searchedText(plan: Plan): string {
  let text = searchedTexts.get(plan);
  if (text === undefined) {
    const name = plan.file.replace(/^.*[\\/]/s, '');
    text = folded([plan.title, name, plan.agent ?? '', ...plan.labels].join('\n'));
    searchedTexts.set(plan, text);
  }
  return text;
}

/** Without case and accents. */
function folded(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}
