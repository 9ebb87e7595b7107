import type { Delivery, Verdict } from '../core/model';
import type { AgentRequest, RequestAnswer } from '../core/requests/model';
import type { Mode } from '../core/view';
import type { AgentSession } from '../store/sessions';
import type { Headless } from './headless';

export interface PlanProposed {
  type: 'plan-proposed';
  text: string;
  /** Where the agent says that it keeps the plan. */
  file?: string;
  cwd: string;
  /** The ways to go on after approval, the most careful first. */
  modes: Mode[];
  /** Its hook can send a plan back, but the person must approve one in the terminal too. */
  confirmsInTerminal?: boolean;
  /** Whether the person has meanwhile answered in the agent's own dialog. */
  isAnswered: () => boolean;
  /** The hook's output, if any, for a verdict on `plan`, which the person may have edited. */
  reply(answer: {
    verdict: Exclude<Verdict, 'dismissed'>;
    packet: string;
    plan: string;
    mode?: string;
  }): unknown;
}

export interface PlanAccepted {
  type: 'plan-accepted';
  /** The hook's output that shows the model the notes of an approval. */
  reply(packet: string): unknown;
}

export interface Asked {
  type: 'asked';
  request: AgentRequest;
  /** For a tool that edits `request.file`: what it would make of that text, if it can be told. */
  rewrite?: (text: string) => string | undefined;
  /** Whether the person has meanwhile answered in the agent's own dialog. */
  isAnswered?: () => boolean;
  /** The hook's output, or `undefined` if this agent's hook cannot give that answer. */
  reply(answer: RequestAnswer): unknown;
  /** Its hook can deny a tool, but the person must allow one in the terminal. */
  confirmsInTerminal?: boolean;
}

export interface FileEdit {
  /** The agent's id for the tool call. */
  call: string;
  file: string;
  /** What the agent says the file held: `null` if there was none, and absent if it does not say. */
  before?: string | Buffer | null;
}

/** An edit that a transcript tells of. */
export interface ToldEdit extends Omit<FileEdit, 'before'> {
  /** In milliseconds since the epoch. */
  at: number;
  /** Asked for only if needed, as it may have to be worked out from the file as it is now. */
  before: () => FileEdit['before'];
}

/** A hook payload in Signoff's own words. */
export type HookEvent = { session: string; cwd?: string; transcript?: string } & (
  | { type: 'session-started' | 'working' | 'session-ended' }
  /** `text` is the agent's last message, if the payload has it. */
  | { type: 'turn-ended'; text?: string; mayShowDialog?: boolean }
  | { type: 'prompt'; text: string }
  /** `others` are further files of the same call. */
  | ({ type: 'will-edit' | 'edited'; others?: FileEdit[] } & FileEdit)
  | PlanProposed
  | PlanAccepted
  | Asked
);

export interface AgentHooks {
  id: string;
  name: string;
  /** Its hooks have the environment of whichever terminal started its daemon. */
  runsInDaemon?: boolean;
  /** `undefined` for a payload that is broken, unknown or meant for another agent. */
  parse(payload: unknown): HookEvent | undefined;
}

export interface SetupContext {
  home: string;
  /** The stable path of the `signoff` command. */
  launcher: string;
  /** With `--project`, the folder whose settings are meant instead of the user's. */
  project?: string;
}

export interface Finding {
  ok: boolean;
  /** What was found and, if it is wrong, what to do. */
  message: string;
}

export interface Transcript {
  session: string;
  file: string;
  changedAt: number;
}

export interface Agent {
  id: string;
  name: string;
  /** Whether a command with this environment was run by the agent. */
  isCaller(environment: NodeJS.ProcessEnv): boolean;
  /** The session that ran a command with this environment, if the agent says. */
  sessionOf(environment: NodeJS.ProcessEnv): string | undefined;
  /** Those of the sessions that were started in a folder, or in one within it. */
  transcriptsIn(folder: string): Transcript[];
  /** Oldest first. */
  editsIn(transcript: string): Promise<ToldEdit[]>;
  /** Its last message in a transcript. */
  lastReplyIn?(transcript: string): string | undefined;
  /** Hands a packet to a running session with no paste. `undefined` if that cannot be done now. */
  send?(
    session: AgentSession,
    packet: string,
    home: string,
  ): Promise<Omit<Delivery, 'route'> | undefined>;
  headless?: Headless;
  /** Where it keeps the user's settings. `install all` connects it if that exists. */
  folder?: () => string;
  /** Where it reads skills. They are installed, checked and removed for it. */
  skillsFolder?: (context: SetupContext) => string;
  /** What the person must know or do once it is connected. */
  caveat?: string;
  /** Of its hooks or plugin. These two return the files that they changed. */
  install(context: SetupContext): string[];
  uninstall(context: SetupContext): string[];
  isInstalled(context: SetupContext): boolean;
  diagnose(context: SetupContext): Finding[];
}
