/* The types of `signoff/copilot`. They fit those of the Copilot SDK, which is not needed to use them. */

export interface CopilotOptions {
  /** The session's working directory. By default this process's. */
  cwd?: string;
  /** Signoff's store. By default `SIGNOFF_HOME`, or `~/.signoff`. */
  home?: string;
  /** Ends every wait, with no answer. */
  signal?: AbortSignal;
}

export interface Invocation {
  sessionId: string;
}

/** Each waits for the person. With no answer from them, nothing is approved or allowed. */
export interface CopilotHandlers {
  onExitPlanModeRequest: (
    request: {
      summary: string;
      planContent?: string;
      actions: string[];
      recommendedAction: string;
    },
    invocation: Invocation,
  ) => Promise<{ approved: boolean; selectedAction?: string; feedback?: string }>;
  /** Gives the model the notes of an approval. Merge it with any hooks of your own. */
  hooks: {
    onPostToolUse: (
      input: { toolName: string },
      invocation: Invocation,
    ) => Promise<{ additionalContext?: string } | undefined>;
  };
  onPermissionRequest: (
    request: { kind: string },
    invocation: Invocation,
  ) => Promise<
    { kind: 'approve-once' } | { kind: 'reject'; feedback: string } | { kind: 'user-not-available' }
  >;
  onUserInputRequest: (
    request: { question: string; choices?: string[]; allowFreeform?: boolean },
    invocation: Invocation,
  ) => Promise<{ answer: string; wasFreeform: boolean }>;
  onElicitationRequest: (
    request: Invocation & {
      message: string;
      requestedSchema?: unknown;
      elicitationSource?: string;
      url?: string;
    },
  ) => Promise<{
    action: 'accept' | 'decline' | 'cancel';
    content?: Record<string, string | number | boolean | string[]>;
  }>;
}

/** Spread the result into the options of `createSession`. */
export declare function copilotHandlers(options?: CopilotOptions): CopilotHandlers;

/** Ends what was allowed for a session. Call it when the session is over. */
export declare function endCopilotSession(
  sessionId: string,
  options?: CopilotOptions,
): Promise<void>;
