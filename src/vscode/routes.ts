import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { agentRoute, type Route } from '../app/deliver';
import type { LiveReview } from '../app/live-review';
import { Owner } from '../app/owner';
import {
  askersTerminal,
  bracketedPaste,
  INPUT_GAP_MS,
  LEAD_IN,
  pickKey,
  recipientIn,
  type Recipient,
  type TerminalFacts,
} from '../app/terminals';
import { SignoffError } from '../core/errors';
import type { Delivery } from '../core/model';
import type { Store } from '../store/store';
import { foregroundPrograms } from '../workspace/processes';
import { chatRoute } from './chat/route';
import { draftingRoute } from './drafting/route';
import { asPlainLabel } from './report';

const PICKS_KEY = 'recipientPicks';
const MOST_PICKS = 50;

interface Candidate {
  terminal: vscode.Terminal;
  facts: TerminalFacts;
  recipient?: Recipient;
}

export const clipboardRoute: Route = {
  name: 'clipboard',
  async send(packet: string) {
    await vscode.env.clipboard.writeText(packet);
    return { outcome: 'copied', detail: 'the clipboard' };
  },
};

/** Delivers to an agent that runs in one of this window's terminals. */
export class Terminals extends Owner {
  private readonly running = new WeakMap<vscode.Terminal, string>();

  constructor(
    private readonly store: Store,
    private readonly windowId: string,
    /** Remembers, for each review, where the person said that its agent is. */
    private readonly state: vscode.Memento,
  ) {
    super();
    this.own(
      vscode.window.onDidStartTerminalShellExecution(({ terminal, execution }) =>
        this.running.set(terminal, execution.commandLine.value),
      ),
    );
    this.own(
      vscode.window.onDidEndTerminalShellExecution(({ terminal }) => this.running.delete(terminal)),
    );
  }

  /** In the order in which they are tried when no caller is waiting. */
  get routes(): Route[] {
    return [
      ...this.directRoutes,
      this.route((live, candidates) => this.find(live, candidates)),
      chatRoute(),
      clipboardRoute,
    ];
  }

  /** For a verdict given away from this window: they ask nothing, and leave chat and the clipboard alone. */
  get unattendedRoutes(): Route[] {
    return [
      ...this.directRoutes,
      this.route((live, candidates) => Promise.resolve(this.known(live, candidates))),
    ];
  }

  private get directRoutes(): Route[] {
    return [
      draftingRoute(this.store, this.windowId),
      // It may start the agent's program.
      ...(vscode.workspace.isTrusted ? [agentRoute] : []),
    ];
  }

  get pickedRoute(): Route {
    return this.route((live, candidates) => {
      if (candidates.some(({ recipient }) => recipient)) return this.pick(live, candidates);
      throw new SignoffError(
        'not-found',
        'No terminal here is running an agent. Start yours and try again.',
      );
    });
  }

  private route(
    choose: (live: LiveReview, candidates: Candidate[]) => Promise<Candidate | undefined>,
  ): Route {
    return {
      name: 'terminal',
      send: async (packet, live) => {
        const candidates = await Promise.all(
          vscode.window.terminals.map((terminal) => this.inspect(terminal)),
        );
        const chosen = await choose(live, candidates);
        return chosen && this.paste(chosen.terminal, packet);
      },
    };
  }

  async factsOf(terminal: vscode.Terminal): Promise<TerminalFacts> {
    // A terminal that has not started yet never answers.
    const shellPid = await Promise.race([
      terminal.processId,
      sleep(1000, undefined, { ref: false }),
    ]);
    return {
      shellPid,
      foreground: shellPid !== undefined && shellPid > 0 ? foregroundPrograms(shellPid) : undefined,
      commandLine: this.running.get(terminal),
    };
  }

  private async inspect(terminal: vscode.Terminal): Promise<Candidate> {
    const facts = await this.factsOf(terminal);
    return { terminal, facts, recipient: recipientIn(facts, this.store.sessions.list()) };
  }

  private known({ review }: LiveReview, candidates: Candidate[]): Candidate | undefined {
    const picked = this.picks()[review.id];
    return (
      candidates.find((each) => each.recipient && pickKey(review, each) === picked) ??
      askersTerminal(candidates, review, this.store.sessions)
    );
  }

  private async find(live: LiveReview, candidates: Candidate[]): Promise<Candidate | undefined> {
    const found = this.known(live, candidates);
    const hasChoice = candidates.some(({ recipient }) => recipient);
    if (found || !hasChoice || this.picks()[live.review.id] === pickKey(live.review)) return found;
    return this.pick(live, candidates);
  }

  private async pick(live: LiveReview, candidates: Candidate[]): Promise<Candidate | undefined> {
    const items: (vscode.QuickPickItem & { candidate?: Candidate })[] = candidates
      .filter(({ recipient }) => recipient)
      .sort((a, b) => Number(b.recipient?.isAgent) - Number(a.recipient?.isAgent))
      .map((candidate) => ({
        label: `$(terminal) ${asPlainLabel(candidate.recipient?.name ?? '')}`,
        description: `terminal ${candidates.indexOf(candidate) + 1}, ${asPlainLabel(candidate.terminal.name)}`,
        candidate,
      }));
    const choice = await vscode.window.showQuickPick(
      [...items, { label: '$(copy) Copy to the clipboard' }],
      {
        title: 'Where is the agent for this review?',
        placeHolder: 'Signoff remembers your choice for this review.',
        ignoreFocusOut: true,
      },
    );
    if (choice) {
      const recent = Object.entries(this.picks()).slice(-MOST_PICKS);
      await this.state.update(PICKS_KEY, {
        ...Object.fromEntries(recent),
        [live.review.id]: pickKey(live.review, choice.candidate),
      });
    }
    return choice?.candidate;
  }

  private picks(): Record<string, string> {
    return this.state.get(PICKS_KEY, {});
  }

  /** Looks again before every write: the agent can quit, or open a dialog, at any moment. */
  private async paste(terminal: vscode.Terminal, packet: string): Promise<Omit<Delivery, 'route'>> {
    const recipient = async (): Promise<Recipient> => {
      const found = (await this.inspect(terminal)).recipient;
      if (found) return found;
      throw new SignoffError('conflict', `The agent in the terminal "${terminal.name}" has ended.`);
    };
    const { name, idle: wasIdle } = await recipient();
    terminal.sendText(LEAD_IN, false);
    await sleep(INPUT_GAP_MS);
    await recipient();
    terminal.sendText(bracketedPaste(packet), false);
    await sleep(INPUT_GAP_MS);
    const isIdle = wasIdle && (await recipient()).idle;
    if (isIdle) terminal.sendText('\r', false);
    terminal.show(true);
    // Even after Enter it is the agent's prompt hook that reports the packet as delivered.
    return { outcome: isIdle ? 'submitted' : 'pasted', detail: name };
  }
}
