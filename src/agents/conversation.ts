import path from 'node:path';
import { asString } from '../core/json';
import type { Entry } from '../core/sessions/model';
import { listNames } from '../store/files';
import type { AgentSession } from '../store/sessions';
import { asRecord, type JsonRecord } from './jsonl';

/** With no `id`, its place in the transcript names it. */
export type Told = Omit<Entry, 'id' | 'at' | 'omitted'> & { id?: string };

export interface Origin {
  session?: string;
  cwd?: string;
  /** Another session began it, and nobody talks to it. */
  isSubagent?: boolean;
}

export interface Resumption {
  args: string[];
  env?: Record<string, string>;
  /** No argument can hold the prompt, so it is sent once the agent has started. */
  lacksPrompt?: boolean;
}

/** How to find, read and go on with an agent's conversations. */
export interface ConversationFormat {
  /** Its transcripts, of every project. `home` is the store. */
  files(home: string): Iterable<string>;
  /** What a record near the start of `file` says of the session. */
  originIn(record: JsonRecord, file: string): Origin;
  /** Each record is read by itself, so that reading can begin anywhere. */
  entriesIn(record: JsonRecord): Told[];
  /** For what no hook reports: a dialog, or a turn that ended with no trace. */
  activityOf?(session: AgentSession, last?: Entry): 'waiting' | 'working' | 'idle' | undefined;
  /** How to open a session again in a terminal. */
  resume(session: string, prompt?: string): Resumption;
  /** How often to press Esc to interrupt a turn. */
  escapes: number;
  /** After an interruption, what `Agent.send` queues waits until a prompt is typed. */
  pausesQueue?: boolean;
  /** Signoff's plugin runs in it, and can interrupt a turn. */
  hasPlugin?: boolean;
}

export const STOPPED: Told = { kind: 'stopped', text: 'The turn was interrupted.' };

const SUBJECT_FIELDS =
  'command cmd pattern file_path filePath path url query description summary'.split(' ');

/** Nothing for a text that is blank. */
export function said(kind: 'prompt' | 'reply' | 'notice', text: unknown, id?: string): Told[] {
  const words = asString(text)?.trim();
  return words ? [{ kind, text: words, id }] : [];
}

export function toolUse(call: unknown, name: unknown, input: unknown): Told {
  const fields = asRecord(input);
  const inWords = (value: unknown): string => asString(value) ?? JSON.stringify(value);
  const lines = Object.entries(fields).map(([field, value]) => `${field}: ${inWords(value)}`);
  return {
    kind: 'tool',
    call: asString(call),
    tool: asString(name) ?? 'A tool',
    subject: SUBJECT_FIELDS.map((field) => asString(fields[field])).find(Boolean),
    text: asString(input) ?? lines.join('\n'),
  };
}

export function toolResult(call: unknown, text: unknown, isError: boolean): Told {
  return { kind: 'result', call: asString(call), text: asString(text) ?? '', isError };
}

/** The paths in a folder. One that is a file, or cannot be read, has none. */
export function pathsIn(folder: string, suffix = ''): string[] {
  try {
    return listNames(folder, suffix).map((name) => path.join(folder, name + suffix));
  } catch {
    return [];
  }
}

/** The `.jsonl` files that lie `depth` folders below `folder`. */
export function* transcriptsBelow(folder: string, depth: number): Generator<string> {
  if (depth === 0) yield* pathsIn(folder, '.jsonl');
  else for (const inner of pathsIn(folder)) yield* transcriptsBelow(inner, depth - 1);
}

/** A prompt as an argument of its own. After a space it is no option, subcommand or `@file`. */
export function promptArgument(prompt: string | undefined): string[] {
  if (prompt === undefined) return [];
  return [/^[\p{L}\p{N}]\S*\s/u.test(prompt) ? prompt : ` ${prompt}`];
}
