import type { Drafter, Stage } from '../../core/drafting/model';
import { faultsIn, isPlan, planIn } from '../../core/drafting/plan-text';
import { describeError, SignoffError } from '../../core/errors';
import { checkSize } from '../../core/limits';
import { oneLine, truncated } from '../../core/text/words';
import { totalUsage, type Usage } from '../../core/usage';
import type { StoredStep } from '../../store/tasks';
import { ask, Cancelled, type Model, type Question, type Reply } from '../model/model';
import { mendPrompt } from './prompts';
import type { OpenTask } from './status';

export const DRAFT_TIMEOUT_MS = 15 * 60_000;
const MOST_LOGGED = 5_000_000;
const MAX_QUOTED_LENGTH = 300;

export interface RunOptions {
  /** Those that are available. A drafter that is not among them fails. */
  models: Model[];
  signal?: AbortSignal;
  /** For each reply. */
  timeoutMs?: number;
  mayRunGit?: boolean;
  onProgress?: (words: string) => void;
}

export interface Written {
  drafter: Drafter;
  text: string;
  session?: string;
}

export interface Commission {
  stage: Stage;
  drafter: Drafter;
  question: (model: Model) => Pick<Question, 'prompt' | 'history' | 'session'>;
  /** It goes to the person as it is, so its form is checked. */
  isFinal?: boolean;
}

/** The steps of one turn. Each is stored as it ends, and is never asked for twice. */
export class Steps {
  constructor(
    private readonly task: OpenTask,
    private readonly turn: number,
    private readonly options: RunOptions,
  ) {}

  /** Whether a later stage has had a result, after which this one's failures are not tried again. */
  isPast(...later: Stage[]): boolean {
    return this.task.folder
      .steps(this.turn)
      .some(({ stage, error }) => later.includes(stage) && !error);
  }

  stored(stage: Stage, drafter: Drafter): Written | undefined {
    const { folder } = this.task;
    const step = folder
      .steps(this.turn)
      .find((it) => it.stage === stage && it.label === drafter.label);
    const text = step && step.error === undefined ? folder.textOf(this.turn, step) : undefined;
    return text === undefined ? undefined : { drafter, text, session: step?.session };
  }

  /** `undefined` if the agent failed, which is stored with its cause. */
  async run(commission: Commission): Promise<Written | undefined> {
    const { stage, drafter } = commission;
    const known = this.stored(stage, drafter);
    if (known) return known;
    const began = Date.now();
    const record = (ending: Partial<StoredStep>, text?: string): void => {
      const step = { stage, label: drafter.label, agent: drafter.name, ms: Date.now() - began };
      this.task.folder.putStep(this.turn, { ...step, ...ending }, text);
    };
    const keep = ({ text, session, usage }: Reply): void => {
      if (stage === 'review' || isPlan(text)) return record({ session, usage }, text);
      const said = truncated(oneLine(text).trim(), MAX_QUOTED_LENGTH);
      record({ session, usage, error: `Its reply is no plan: “${said}”` });
    };
    try {
      await this.write(commission, keep);
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      if (!this.stored(stage, drafter)) record({ error: describeError(error) });
    }
    return this.stored(stage, drafter);
  }

  private usedIn(session: string | undefined): Usage {
    const steps = this.task.folder.allSteps();
    return totalUsage(steps.filter((step) => step.session === session).map(({ usage }) => usage));
  }

  private async write(
    { stage, drafter, question, isFinal }: Commission,
    keep: (reply: Reply) => void,
  ): Promise<void> {
    const { models, signal, timeoutMs = DRAFT_TIMEOUT_MS } = this.options;
    const model = models.find(({ id }) => id === drafter.id);
    if (!model)
      throw new SignoffError(
        'not-found',
        'It is not available here. Install it, or choose other agents.',
      );
    let logged = 0;
    const onLog = (text: string): void => {
      try {
        if ((logged += text.length) < MOST_LOGGED)
          this.task.folder.log(this.turn, { stage, ...drafter }, text);
      } catch {
        // A full disk shows when the reply is stored, and must not throw in a stream's listener.
      }
    };
    const send = async (asked: ReturnType<Commission['question']>): Promise<Reply> => {
      onLog(`=== Sent to ${drafter.name}\n${asked.prompt}\n=== Its output`);
      const usedBefore = this.usedIn(asked.session);
      const reply = await ask(model, {
        ...asked,
        usedBefore,
        cwd: this.task.root,
        signal,
        timeoutMs,
        onLog,
      });
      checkSize('document', 'Its reply', Buffer.byteLength(reply.text));
      onLog(`=== Its reply\n${reply.text}`);
      return stage === 'review' ? reply : { ...reply, text: planIn(reply.text) };
    };

    const asked = question(model);
    const first = await send(asked);
    keep(first);
    const faults = isFinal ? faultsIn(first.text) : [];
    if (faults.length === 0) return;
    const history = [
      { role: 'user' as const, text: asked.prompt },
      { role: 'assistant' as const, text: first.text },
    ];
    const second = await send({ prompt: mendPrompt(faults), history, session: first.session });
    const isBetter =
      isPlan(second.text) && (!isPlan(first.text) || faultsIn(second.text).length < faults.length);
    const { text } = isBetter ? second : first;
    keep({ text, session: second.session, usage: totalUsage([first.usage, second.usage]) });
  }
}
