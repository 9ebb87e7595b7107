import { sumOf, type Usage } from '../core/usage';
import { asRecord, recordOf, type JsonRecord } from './jsonl';

/** How to run an agent's CLI for one answer, with no terminal. */
export interface Headless {
  program: string;
  /** Unless `mayEdit`, the run must be unable to write a file or run a command. Signoff's own hooks stay out of it. */
  invocation(run: HeadlessRun): { args: string[]; stdin?: string; env?: Record<string, string> };
  /** A new reader for one run's output, which is given each line of it. */
  reader(): (line: string) => HeadlessNews | undefined;
  /** What it reports for the whole of a resumed conversation, and not for the one run. */
  runningTotals?: (keyof Usage)[];
  /** In characters, where the prompt must fit in an argument. */
  mostPrompt?: number;
}

export interface HeadlessRun {
  prompt: string;
  /** The session to go on in. */
  session?: string;
  /** It may edit files in its folder, and still runs no command. */
  mayEdit: boolean;
  /** An empty folder for files that the run needs, removed after it. */
  scratch: string;
}

export interface HeadlessNews {
  session?: string;
  /** More of the message that is being written. */
  delta?: string;
  /** A whole message. The last one is the answer. */
  text?: string;
  error?: string;
  /** More, to be added to what came before. */
  usage?: Usage;
}

/** Set for a headless run, whose hook events are no session of the person's. */
export const HEADLESS_VARIABLE = 'SIGNOFF_HEADLESS';

/** Empty for a line that is not a JSON object, such as a warning. */
export function jsonLine(line: string): JsonRecord {
  return line.startsWith('{') ? recordOf(line) : {};
}

/** Reads `{ input_tokens, output_tokens }`. */
export function tokensUsed(counts: unknown): Usage {
  const { input_tokens: input, output_tokens: output } = asRecord(counts);
  return { inputTokens: sumOf(input), outputTokens: sumOf(output) };
}
