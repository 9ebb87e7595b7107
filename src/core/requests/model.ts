/* Something that an agent asks of the person while it waits, whichever agent it is. */
import type { EventOf } from '../events';

export interface Question {
  /** What the agent knows it by. */
  id: string;
  prompt: string;
  header?: string;
  options: { label: string; description?: string }[];
  multiple: boolean;
  allowsText: boolean;
}

export interface FormRequest {
  kind: 'form';
  message: string;
  /** A JSON Schema of a flat object, as in MCP's elicitation. */
  schema?: unknown;
  /** Where the person is asked to go instead of filling in fields. */
  url?: string;
  /** The MCP server that asks. */
  from?: string;
  /** The agent cannot be told why it was declined. */
  dropsReason?: boolean;
}

/** `input` is whatever else the tool was given, and is shown too. */
export interface PermissionRequest {
  kind: 'permission';
  tool: string;
  description?: string;
  command?: string;
  file?: string;
  diff?: string;
  input?: unknown;
}

export type AgentRequest =
  { kind: 'questions'; questions: Question[] } | FormRequest | PermissionRequest;

/** Only a person gives one. With none, the agent's own dialog takes over. */
export type RequestAnswer = NonNullable<EventOf<'request-ended'>['answer']>;

export interface RequestState extends Omit<EventOf<'request-made'>, 'type'> {
  at: number;
  end?: Omit<EventOf<'request-ended'>, 'type' | 'request'>;
  isDelivered?: boolean;
}

/** All that one session has asked. */
export interface RequestsSubject {
  items: Map<string, RequestState>;
  /** The tools that the person has allowed for the session. */
  allowedTools: Set<string>;
}

export interface RequestView extends Omit<RequestState, 'revision' | 'request'> {
  id: string;
  /** Absent if it could not be read. */
  content?: AgentRequest;
  /** Whether its hook is there to take an answer. */
  isAwaited: boolean;
}

export interface RequestsView {
  agent: string;
  allowedTools: string[];
  /** Oldest first. */
  items: RequestView[];
  /** How many older ones are left out. */
  earlier: number;
}

/** The item of a request's answer that holds why it was declined. Other items' ids are made by `itemId`. */
export const REASON = 'reason';

export const itemId = (name: string): string => `item:${name}`;
