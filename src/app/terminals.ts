import { agentStartedBy } from '../agents/commands';
import type { Review, SessionKey } from '../core/model';
import { isSameSession, sessionKeyOf } from '../core/session-keys';
import { toLf } from '../core/text/line-ends';
import { withoutControls } from '../core/text/words';
import type { AgentSession, Sessions } from '../store/sessions';
import { isShell, programName, type Program } from '../workspace/processes';
import { addresseeOf } from './ownership';
import { carriesOn } from './succession';
import { typedCommands } from './typed-commands';

/** What can be found out about one terminal. */
export interface TerminalFacts {
  shellPid?: number;
  /** From the operating system. Absent where it cannot tell, as on Windows. */
  foreground?: Program[];
  /** From shell integration, while a command runs. */
  commandLine?: string;
}

/** A program in a terminal that a packet may be pasted into. */
export interface Recipient {
  name: string;
  isAgent: boolean;
  /** Known, from its hooks, to be at its prompt. */
  idle: boolean;
  pids: number[];
  session?: SessionKey;
}

/** Like a shell, an interpreter's prompt would run the text; the rest may have a shell behind them. */
const INTERPRETER = /^(node|deno|bun|py|i?python[\d.]*|irb|ruby|perl|php|lua|r)$/;
const GATEWAY =
  /^(ssh|mosh(-client)?|telnet|tmux.*|screen|zellij|docker|podman|kubectl|wsl|ubuntu[\d.]*|debian|runas|sudo|doas|su|script|n?vim?|emacs|nano|less|psql|mysql|sqlite3|redis-cli|mongosh|gdb)$/;

const TERMINAL_VARIABLE =
  /\$\{(\w+:|workspace|file|relativeFile|cwd|userHome|(line|column)Number|selectedText|exec|pathSeparator|\/)/;

/** `undefined` if pasting here could run the packet as commands. */
export function recipientIn(facts: TerminalFacts, sessions: AgentSession[]): Recipient | undefined {
  const typed = typedCommands(facts.commandLine ?? '');
  // Of a line with several commands, any may be the one that runs now.
  if (!facts.foreground && typed.some((words) => isShell(words) || takesCommands(words)))
    return undefined;
  const commands = facts.foreground?.map(({ words }) => words) ?? typed;
  const pids = facts.foreground?.filter(({ words }) => !isShell(words)).map(({ pid }) => pid) ?? [];
  const programs = commands.filter((words) => words.length > 0 && !isShell(words));
  const [first] = programs;
  if (!first) return undefined;

  const session = sessions.find((known) => known.pids.some((pid) => pids.includes(pid)));
  const agent = programs.map(agentStartedBy).find(Boolean);
  if (!agent && !session && programs.some(takesCommands)) return undefined;
  const last = typed.at(-1) ?? first;
  const known = agent ?? agentStartedBy(last);
  const name = known ?? programName(last[0] ?? '');
  const isAgent = session !== undefined || known !== undefined;
  return { name, isAgent, idle: session?.idle ?? false, pids, session: sessionKeyOf(session) };
}

function takesCommands([command = '', ...rest]: string[]): boolean {
  const name = programName(command);
  const hasScript = rest.some((word) => !word.startsWith('-'));
  return GATEWAY.test(name) || (INTERPRETER.test(name) && !hasScript);
}

interface Candidate {
  facts: TerminalFacts;
  recipient?: Recipient;
}

/** The terminal in which the session that asked runs, or the one that carries it on. No other gets feedback unasked. */
export function askersTerminal<T extends Candidate>(
  terminals: T[],
  review: Review,
  sessions: Sessions,
): T | undefined {
  const asker = addresseeOf(review);
  const asked = sessionKeyOf(asker);
  const pids = asker?.pids ?? [];
  return terminals.find(({ recipient }) => {
    const isItsProcess = recipient?.pids.some((pid) => pids.includes(pid)) ?? false;
    if (!asked || !recipient?.session) return isItsProcess;
    return (
      isSameSession(asked, recipient.session) ||
      (isItsProcess && carriesOn(sessions, asked, recipient.session))
    );
  });
}

/** What the person's choice of a terminal is remembered by. It lapses once another program runs there, or another session asks. */
export function pickKey(review: Review, candidate?: Candidate): string {
  const { agent, session } = addresseeOf(review) ?? {};
  const { shellPid, recipient } = { ...candidate?.facts, ...candidate };
  return JSON.stringify([agent, session, shellPid, recipient?.name, recipient?.pids[0]]);
}

/** VS Code fills in `${env:NAME}` and the like in a terminal's arguments, and has no escape for it. */
export function hasTerminalVariable(argument: string): boolean {
  return TERMINAL_VARIABLE.test(argument);
}

/**
 * Typed before the paste, as an agent trusts pasted text less than the person's own words. It has
 * no digit and none of the letters (y, n, a, p, d) that answer an agent's dialog.
 */
export const LEAD_IN = 'Follow this review from me: ';

/** An agent reads the lead-in, the paste and Enter as three inputs only if they arrive apart. */
export const INPUT_GAP_MS = 300;

/** With no escape character left in it, nothing in the packet can end the paste early. */
export function bracketedPaste(packet: string): string {
  return `\x1b[200~${withoutControls(toLf(packet)).trimEnd()}\x1b[201~`;
}
