import * as vscode from 'vscode';
import { Owner } from '../../app/owner';
import { asPlainLabel, guarded, registerCommand, tell } from '../report';
import type { Services } from '../services';

const STOP = 'signoff.stopAllowing';
const LOOK_AT_AGENTS_MS = 10_000;

/** Keeps "Allow for this session" in sight in every window, and stops it with one click. */
export class Allowances extends Owner {
  private item?: vscode.StatusBarItem;
  private timer?: NodeJS.Timeout;

  constructor(private readonly services: Services) {
    super();
    this.own(services.inbox.onDidChange(() => this.show()));
    this.own({ dispose: () => clearInterval(this.timer) });
    this.own(registerCommand(STOP, () => this.stop()));
  }

  private allowances(): { id: string; agent: string; allowedTools: string[] }[] {
    return this.services.inbox
      .items()
      .flatMap(({ id, requests }) => (requests?.allowedTools.length ? { id, ...requests } : []));
  }

  private show(): void {
    const allowances = this.allowances();
    if (allowances.length === 0) {
      clearInterval(this.timer);
      this.timer = undefined;
      return this.item?.hide();
    }
    this.timer ??= setInterval(
      guarded(() => this.end({ ifGone: true })),
      LOOK_AT_AGENTS_MS,
    );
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

  private async end(options?: { ifGone: boolean }): Promise<void> {
    const { endAllowances } = await import('../../app/requests/allowances');
    for (const { id } of this.allowances()) endAllowances(this.services.store, id, options);
  }

  private async stop(): Promise<void> {
    const isAllowing = this.allowances().length > 0;
    await this.end();
    tell(isAllowing ? 'Agents will ask again.' : 'No tool is allowed for a session.');
  }
}
