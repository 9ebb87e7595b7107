import * as vscode from 'vscode';
import type { Plan } from '../../core/library/query';
import type { Status } from '../../core/planc/marks';
import { capitalised } from '../../core/text/words';
import { asPlainLabel } from '../report';

/** Each has a shape of its own, so that colour is never the only sign. */
export const STATUS_ICONS: Record<Status, { icon: string; colour?: string }> = {
  new: { icon: 'circle-large-outline' },
  reviewed: { icon: 'eye', colour: 'charts.blue' },
  active: { icon: 'play-circle', colour: 'charts.yellow' },
  done: { icon: 'pass', colour: 'charts.green' },
};

const dateFormat = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat(vscode.env.language, options);
const TODAY = dateFormat({ timeStyle: 'short' });
const THIS_YEAR = dateFormat({ month: 'short', day: 'numeric' });
const EARLIER = dateFormat({ dateStyle: 'medium' });
const IN_FULL = dateFormat({ dateStyle: 'medium', timeStyle: 'short' });

/** The date and the labels. */
export function describePlan({ modifiedAt, labels }: Plan): string {
  const [then, now] = [new Date(modifiedAt), new Date()];
  const ofDay = then.getFullYear() === now.getFullYear() ? THIS_YEAR : EARLIER;
  const format = then.toDateString() === now.toDateString() ? TODAY : ofDay;
  return asPlainLabel([format.format(then), labels.join(', ')].filter(Boolean).join(' · '));
}

export function planItem(plan: Plan): vscode.TreeItem {
  const { file, title, status, labels, agent, modifiedAt } = plan;
  const { icon, colour } = STATUS_ICONS[status];
  const item = new vscode.TreeItem(asPlainLabel(title));
  const description = describePlan(plan);
  const facts = [capitalised(status), IN_FULL.format(modifiedAt), agent].filter(Boolean);
  item.id = file;
  item.description = description;
  item.tooltip = [title, facts.join(' · '), labels.join(', '), file].filter(Boolean).join('\n');
  item.accessibilityInformation = { label: `${title}, ${status}, ${description}` };
  item.iconPath = new vscode.ThemeIcon(icon, colour ? new vscode.ThemeColor(colour) : undefined);
  item.contextValue = labels.length > 0 ? 'planWithLabels' : 'plan';
  item.command = { command: 'signoff.library.open', title: 'Open review', arguments: [file] };
  return item;
}

export function showMoreItem(count: number): vscode.TreeItem {
  const item = new vscode.TreeItem(`Show ${count} more`);
  item.iconPath = new vscode.ThemeIcon('ellipsis');
  item.command = { command: 'signoff.library.showMore', title: 'Show more plans' };
  return item;
}
