import type { AgentSession, Sessions } from '../../store/sessions';
import { stillRuns } from '../../workspace/processes';
import { recipientIn, type TerminalFacts } from '../terminals';

export interface AgentTerminal {
  facts(): Promise<TerminalFacts>;
  type(keys: string): void;
  /** Without taking the keyboard. */
  show(): void;
}

export interface Launch {
  name: string;
  program: string;
  args: string[];
  cwd: string;
  /** Beside the terminal's own. */
  env?: Record<string, string>;
  /** It must not be run again when the editor restarts, as its arguments hold a prompt. */
  isOneOff: boolean;
}

/** What only an editor's window can do. None of it asks the person anything. */
export interface AgentTerminals {
  list(): AgentTerminal[];
  /** The program is the terminal's own process, and this resolves to its id. */
  open(launch: Launch): Promise<number | undefined>;
}

/** The others that its process has not been heard to end. OpenCode and Codex hold several. */
export function sharersOf(sessions: Sessions, record: AgentSession): AgentSession[] {
  return sessions
    .list()
    .filter(
      ({ session, runner }) =>
        session !== record.session &&
        runner?.pid === record.runner?.pid &&
        runner?.started === record.runner?.started,
    );
}

/** Whether keys typed in this terminal now would go to the process that runs the session. */
export async function isInFront(terminal: AgentTerminal, record: AgentSession): Promise<boolean> {
  const { runner } = record;
  const recipient = recipientIn(await terminal.facts(), [record]);
  return runner !== undefined && recipient?.pids.includes(runner.pid) === true && stillRuns(runner);
}

export async function terminalOf(
  terminals: AgentTerminals | undefined,
  sessions: Sessions,
  record: AgentSession,
): Promise<AgentTerminal | undefined> {
  const hasMovedOn = sharersOf(sessions, record).some(
    (other) => other.updatedAt > record.updatedAt,
  );
  const all = hasMovedOn ? [] : (terminals?.list() ?? []);
  const inFront = await Promise.all(all.map((terminal) => isInFront(terminal, record)));
  return all[inFront.indexOf(true)];
}
