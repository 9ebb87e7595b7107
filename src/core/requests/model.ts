/* Something that an agent asks of the person while it waits, whichever agent it is. */

export interface Question {
  /** What the agent knows it by. */
  id: string;
  prompt: string;
  header?: string;
  options: { label: string; description?: string }[];
  multiple: boolean;
  allowsText: boolean;
}

export type AgentRequest =
  | { kind: 'questions'; questions: Question[] }
  /** `schema` is a JSON Schema of a flat object, as in MCP's elicitation. */
  | { kind: 'form'; message: string; schema?: unknown; url?: string }
  /** With neither a command nor a diff, `input` is shown. */
  | {
      kind: 'permission';
      tool: string;
      description?: string;
      command?: string;
      file?: string;
      diff?: string;
      input?: unknown;
    };

/** Only a person gives one. With none, the agent's own dialog takes over. */
export type RequestAnswer =
  /** `choices` are labels. */
  | {
      kind: 'questions';
      answers: { id: string; choices: string[]; text?: string; note?: string }[];
    }
  | { kind: 'form'; content: Record<string, string | number | boolean | string[]> }
  | { kind: 'allowed' }
  /** A permission that is denied, or a question or form that the person will not answer. */
  | { kind: 'declined'; reason?: string };
