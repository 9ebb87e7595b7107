import * as vscode from 'vscode';
import { countLabels, type Plan } from '../../core/library/query';
import { isPlainLabel, parseLabels, STATUSES, type Status } from '../../core/planc/marks';
import { capitalised, countOf } from '../../core/text/words';
import { asPlainLabel } from '../report';
import { describePlan, STATUS_ICONS } from './plan-item';
import type { PlanList } from './plan-list';

type LabelItem = vscode.QuickPickItem & { labels: string[] };

const statusLabel = (status: Status): string =>
  `$(${STATUS_ICONS[status].icon}) ${capitalised(status)}`;

/** The title of one plan, or "3 plans". */
export function nameOfPlans(plans: Plan[]): string {
  const [only, another] = plans;
  return only && !another ? `“${asPlainLabel(only.title)}”` : countOf(plans.length, 'plan');
}

export async function pickPlan(plans: Plan[]): Promise<Plan | undefined> {
  const items = plans.map((plan) => ({
    label: asPlainLabel(plan.title),
    iconPath: new vscode.ThemeIcon(STATUS_ICONS[plan.status].icon),
    description: describePlan(plan),
    plan,
  }));
  const placeHolder = plans.length > 0 ? 'Choose a plan' : 'The library lists no plans';
  return (await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true }))
    ?.plan;
}

export async function pickStatus(plans: Plan[]): Promise<Status | undefined> {
  const items = STATUSES.map((status) => ({
    label: statusLabel(status),
    description: plans.every((plan) => plan.status === status) ? 'current' : undefined,
    status,
  }));
  const title = `Set the status of ${nameOfPlans(plans)}`;
  return (await vscode.window.showQuickPick(items, { title, placeHolder: 'Status' }))?.status;
}

function labelItems(plans: Plan[]): LabelItem[] {
  return [...countLabels(plans)].map(([label, count]) => ({
    label: `$(tag) ${asPlainLabel(label)}`,
    description: countOf(count, 'plan'),
    labels: [label],
  }));
}

/** Offers the library's labels, and whatever the person types. */
export function pickLabelsToAdd(plans: Plan[], library: Plan[]): Promise<string[] | undefined> {
  const known = labelItems(library).filter(({ labels: [label = ''] }) =>
    plans.some(({ labels }) => !labels.includes(label)),
  );
  const picker = vscode.window.createQuickPick<LabelItem>();
  picker.title = `Add a label to ${nameOfPlans(plans)}`;
  picker.placeholder = 'Choose a label, or type new ones with commas between them';
  picker.items = known;
  picker.onDidChangeValue((value) => {
    const labels = parseLabels(value);
    const isKnown = known.some((item) => item.labels.join() === labels.join());
    const typed = labels.every(isPlainLabel)
      ? { label: `$(add) ${labels.join(', ')}`, description: 'new', labels }
      : { label: '$(warning) A label has letters, digits, spaces and _ . / + -', labels: [] };
    picker.items =
      isKnown || labels.length === 0 ? known : [...known, { ...typed, alwaysShow: true }];
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      const labels = picker.selectedItems[0]?.labels ?? [];
      if (labels.length === 0) return;
      resolve(labels);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}

export async function pickLabelsToRemove(plans: Plan[]): Promise<string[] | undefined> {
  const items = labelItems(plans);
  const title = `Remove a label from ${nameOfPlans(plans)}`;
  const placeHolder = items.length > 0 ? 'Label' : 'There are no labels to remove';
  return (await vscode.window.showQuickPick(items, { title, placeHolder }))?.labels;
}

export async function pickFilter(list: PlanList, plans: Plan[]): Promise<void> {
  const { query } = list;
  const separator = (label: string): vscode.QuickPickItem => ({
    label,
    kind: vscode.QuickPickItemKind.Separator,
  });
  const items: (vscode.QuickPickItem & { status?: Status; labels?: string[] })[] = [
    separator('Status'),
    ...STATUSES.map((status) => ({
      label: statusLabel(status),
      description: countOf(plans.filter((plan) => plan.status === status).length, 'plan'),
      picked: query.statuses.includes(status),
      status,
    })),
    separator('Labels'),
    ...labelItems(plans).map((item) => ({
      ...item,
      picked: item.labels.some((label) => query.labels.includes(label)),
    })),
  ];
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Filter plans',
    placeHolder: 'Tick the statuses and labels to show',
    canPickMany: true,
  });
  if (!chosen) return;
  list.setQuery({
    statuses: chosen.flatMap(({ status }) => status ?? []),
    labels: chosen.flatMap(({ labels }) => labels ?? []),
  });
}

/** The list follows each keystroke. It stays so when the box closes, as on a click on a result. */
export function askForSearch(list: PlanList): void {
  const box = vscode.window.createInputBox();
  box.title = 'Search plans';
  box.placeholder = 'Words of a title, file name, label or agent';
  box.value = list.query.search;
  box.onDidChangeValue((search) => list.setQuery({ search }));
  box.onDidAccept(() => {
    box.hide();
    void vscode.commands.executeCommand('signoff.plans.focus');
  });
  box.onDidHide(() => box.dispose());
  box.show();
}

export async function pickPlansToMerge(plans: Plan[], picked: Plan[]): Promise<Plan[] | undefined> {
  const items = plans.map((plan) => ({
    label: asPlainLabel(plan.title),
    description: asPlainLabel(vscode.workspace.asRelativePath(plan.file)),
    picked: picked.includes(plan),
    plan,
  }));
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Merge which plans?',
    canPickMany: true,
  });
  return chosen?.map(({ plan }) => plan);
}
