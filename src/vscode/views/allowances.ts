import * as vscode from 'vscode';
import { LiveReview } from '../../app/live-review';
import { Owner } from '../../app/owner';
import { asPlainLabel, registerCommand, tell } from '../report';
import type { Services } from '../services';

const STOP = 'signoff.stopAllowing';

/** Keeps "Allow for this session" in sight in every window, and stops it with one click. */
export class Allowances extends Owner {
  private item?: vscode.StatusBarItem;

  constructor(private readonly services: Services) {
    super();
    this.own(services.inbox.onDidChange(() => this.show()));
    this.own(registerCommand(STOP, () => this.stop()));
  }

  private allowances(): { id: string; agent: string; allowedTools: string[] }[] {
    return this.services.inbox
      .items()
      .flatMap(({ id, requests }) => (requests?.allowedTools.length ? { id, ...requests } : []));
  }

  private show(): void {
    const allowances = this.allowances();
    if (allowances.length === 0) return this.item?.hide();
    const tools = [...new Set(allowances.flatMap(({ allowedTools }) => allowedTools))];
    const text = `Allowing ${tools.length > 2 ? `${tools.length} tools` : tools.join(' and ')}`;
    const item = (this.item ??= this.own(
      vscode.window.createStatusBarItem('signoff.allowing', vscode.StatusBarAlignment.Left),
    ));
    item.name = 'Signoff: allowed tools';
    item.command = STOP;
    item.text = `$(unlock) ${asPlainLabel(text)}`;
    item.accessibilityInformation = { label: `Signoff: ${text}. Stop allowing`, role: 'button' };
    item.tooltip = [
      ...allowances.map(({ agent, allowedTools }) =>
        asPlainLabel(`${agent} may use ${allowedTools.join(', ')} without asking.`),
      ),
      'Click to stop.',
    ].join('\n');
    item.backgroundColor = new vscode.ThemeColor('statusBarItem.warningBackground');
    item.show();
  }

  private async stop(): Promise<void> {
    const { stopAllowing } = await import('../../app/requests/answer');
    const allowances = this.allowances();
    for (const { id, allowedTools } of allowances)
      stopAllowing(LiveReview.load(this.services.store, id), allowedTools);
    tell(allowances.length > 0 ? 'Agents will ask again.' : 'No tool is allowed for a session.');
  }
}
