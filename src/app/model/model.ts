import { SignoffError } from '../../core/errors';
import { withoutThinking, type Reading } from '../../core/text/reply-body';
import type { Usage } from '../../core/usage';

export interface Turn {
  role: 'user' | 'assistant';
  text: string;
}

export interface Question {
  prompt: string;
  /** What came before, for a model that keeps no conversation or has lost it. */
  history?: Turn[];
  /** From an earlier reply of the same model. */
  session?: string;
  /** What the earlier replies in `session` used in all, so that this one's share can be told. */
  usedBefore?: Usage;
  /** Where an agent may read. */
  cwd: string;
  mayEdit?: boolean;
  /** Called with all of the reply so far. */
  onText?: (text: string) => void;
  /** Called with each line of an agent's output, but for those that only carry a piece of text. */
  onLog?: (line: string) => void;
  signal?: AbortSignal;
  timeoutMs?: number;
}

export interface Reply {
  text: string;
  session?: string;
  usage?: Usage;
}

/** A language model in VS Code, or an agent's CLI. Ask it through `ask`. */
export interface Model {
  id: string;
  name: string;
  /** In characters, for a prompt and its history together. */
  mostInput: number;
  /** Whether it can read files in `cwd` and, when allowed, edit them. */
  hasTools: boolean;
  /** It need only stop its work at `signal`. */
  send(question: Question & { signal: AbortSignal }): Promise<Reply>;
}

export const DEFAULT_TIMEOUT_MS = 5 * 60_000;

export class Cancelled extends SignoffError {
  constructor() {
    super('conflict', 'Cancelled.');
  }
}

/** The first turn says what the conversation is about, so it is the oldest after it that go. */
function fitting(history: Turn[], room: number): Turn[] {
  const kept = [...history];
  const size = (): number => kept.reduce((sum, { text }) => sum + text.length, 0);
  while (size() > room && kept.length > 0) kept.splice(kept.length > 1 ? 1 : 0, 1);
  return kept;
}

/** Handles what all models have in common: their limit, time, cancelling, thinking aloud and an empty reply. */
export async function ask(model: Model, question: Question): Promise<Reply> {
  const { prompt, history = [], signal: given, timeoutMs = DEFAULT_TIMEOUT_MS } = question;
  if (prompt.length > model.mostInput)
    throw new SignoffError(
      'limit',
      `This is too much for ${model.name}: ${prompt.length} characters, and its limit is ${model.mostInput}. Choose less, or another model.`,
    );
  if (given?.aborted) throw new Cancelled();

  const stop = new AbortController();
  const late = new SignoffError(
    'limit',
    `${model.name} did not answer within ${timeoutMs / 1000} seconds. Try again, or allow it longer.`,
  );
  const timer = setTimeout(() => stop.abort(late), Math.min(timeoutMs, 2 ** 31 - 1));
  const cancel = (): void => stop.abort(new Cancelled());
  given?.addEventListener('abort', cancel);
  // A model that ignores the signal must not keep the person waiting.
  const stopped = new Promise<never>((_resolve, reject) =>
    stop.signal.addEventListener('abort', () => reject(stop.signal.reason as Error)),
  );
  try {
    const onText = (text: string): void =>
      stop.signal.aborted ? undefined : question.onText?.(withoutThinking(text));
    const sent = model.send({
      ...question,
      history: fitting(history, model.mostInput - prompt.length),
      onText,
      signal: stop.signal,
    });
    const reply = await Promise.race([stopped, sent]);
    const text = withoutThinking(reply.text);
    if (!text.trim())
      throw new SignoffError('bad-input', `${model.name} gave an empty reply. Try again.`);
    return { ...reply, text };
  } finally {
    clearTimeout(timer);
    given?.removeEventListener('abort', cancel);
  }
}

const MOST_TRIES = 3;

/** Asks until `read` accepts the reply, showing the model what was wrong with the last one. */
export async function askValid<Result>(
  model: Model,
  question: Question & { onRetry?: (problems: string[]) => void },
  read: (text: string) => Reading<Result>,
): Promise<Result> {
  let next: Question = question;
  for (let tries = 1; ; tries++) {
    const { text, session } = await ask(model, next);
    const outcome = read(text);
    if ('result' in outcome) return outcome.result;
    const problems = outcome.problems.slice(0, 20);
    if (tries === MOST_TRIES)
      throw new SignoffError(
        'bad-input',
        `${model.name} gave no usable reply in ${MOST_TRIES} tries. The last had this wrong: ${problems[0]} Try again, or choose another model.`,
      );
    question.onRetry?.(problems);
    next = {
      ...question,
      session,
      history: [
        { role: 'user', text: question.prompt },
        { role: 'assistant', text },
      ],
      prompt: `That reply cannot be used:\n${problems.map((problem) => `- ${problem}`).join('\n')}\nSend all of it again, mended, and nothing else.`,
    };
  }
}
