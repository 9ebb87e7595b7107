import { problemsOf, type Drafter } from '../../core/drafting/model';
import { faultsIn } from '../../core/drafting/plan-text';
import { SignoffError } from '../../core/errors';
import type { Context, Exhibit } from '../model/context';
import type { Model } from '../model/model';
import { draftPrompt, mergePrompt, reviewPrompt, type Brief } from './prompts';
import { statusOf, type OpenTask } from './status';
import { Steps, type Commission, type RunOptions, type Written } from './steps';

export interface Result {
  plan: string;
  notes: string[];
}

const MOST_NAMED = 4;
const names = new Intl.ListFormat('en');
const asPlan = ({ drafter, text }: Written): Exhibit => ({ title: `Plan ${drafter.label}`, text });
/** So that neither a name nor a place tells who wrote which. */
const byLabel = (a: Written, b: Written): number => a.drafter.label.localeCompare(b.drafter.label);

/** Takes one turn from its drafts, through their peer reviews, to one plan. */
export class Turn {
  private readonly steps: Steps;
  private readonly notes = new Set<string>();

  constructor(
    private readonly task: OpenTask,
    private readonly number: number,
    private readonly brief: Brief,
    private readonly options: RunOptions,
  ) {
    this.steps = new Steps(task, number, options);
  }

  async run(): Promise<Result> {
    const { sources, drafters } = this.task;
    if (sources && this.number === 1) {
      const plans = sources.map(({ name, text }) => ({ title: `The plan "${name}"`, text }));
      return this.result((await this.merge(drafters, plans, [])) ?? this.fail());
    }
    const drafts = await this.draft();
    const [first = this.fail()] = drafts;
    if (drafts.length === 1) return this.result(first);
    const reviews = (await this.review(drafts)).sort(byLabel).map(({ drafter, text }) => ({
      title: `The review by the author of plan ${drafter.label}`,
      text,
    }));
    const mergers = drafts.map(({ drafter }) => drafter);
    const merged = await this.merge(mergers, drafts.toSorted(byLabel).map(asPlan), reviews);
    return this.result(
      merged ?? first,
      merged ? [] : [`This is the draft of ${first.drafter.name}, unmerged.`],
    );
  }

  private draft(): Promise<Written[]> {
    const { drafters } = this.task;
    const commissions = drafters.map((drafter): Commission => ({
      stage: 'draft',
      drafter,
      isFinal: drafters.length === 1,
      question: (model) => ({
        prompt: this.noted(model, draftPrompt(model, this.brief)),
        session: this.sessionOf(drafter),
      }),
    }));
    return this.inParallel('drafting', commissions, this.steps.isPast('review', 'merge'));
  }

  private review(drafts: Written[]): Promise<Written[]> {
    const commissions = drafts.map((own): Commission => {
      const others = drafts.filter((draft) => draft !== own).sort(byLabel);
      const history = [
        { role: 'user' as const, text: 'Write a plan for the task that follows.' },
        { role: 'assistant' as const, text: own.text },
      ];
      return {
        stage: 'review',
        drafter: own.drafter,
        question: (model) => ({
          prompt: this.noted(model, reviewPrompt(model, this.brief, others.map(asPlan))),
          history,
          session: own.session,
        }),
      };
    });
    return this.inParallel('reviewing the other drafts', commissions, this.steps.isPast('merge'));
  }

  /** In a conversation of its own, in which it cannot tell which plan it wrote. */
  private async merge(
    mergers: Drafter[],
    plans: Exhibit[],
    reviews: Exhibit[],
  ): Promise<Written | undefined> {
    const [known] = mergers.flatMap((drafter) => this.steps.stored('merge', drafter) ?? []);
    if (known) return known;
    // One that has just failed, perhaps by hanging, comes last.
    const hasReviewed = (drafter: Drafter): number =>
      Number(this.steps.stored('review', drafter) !== undefined);
    for (const drafter of mergers.toSorted((a, b) => hasReviewed(b) - hasReviewed(a))) {
      const question: Commission['question'] = (model) => ({
        prompt: this.noted(model, mergePrompt(model, this.brief, plans, reviews)),
      });
      const [merged] = await this.inParallel(
        'merging',
        [{ stage: 'merge', drafter, question, isFinal: true }],
        false,
      );
      if (merged) return merged;
    }
    return undefined;
  }

  private async inParallel(
    doing: string,
    commissions: Commission[],
    isPast: boolean,
  ): Promise<Written[]> {
    const stored = ({ stage, drafter }: Commission): Written | undefined =>
      this.steps.stored(stage, drafter);
    const busy = new Set(isPast ? [] : commissions.filter((commission) => !stored(commission)));
    const report = (): void => {
      const who = names.format([...busy].map(({ drafter }) => drafter.name));
      if (busy.size > 0)
        this.options.onProgress?.(
          `Turn ${this.number}: ${who} ${busy.size > 1 ? 'are' : 'is'} ${doing}`,
        );
    };
    report();
    // Settled, so that every agent has ended before a cancelled turn does.
    const endings = await Promise.allSettled(
      [...busy].map(async (commission) => {
        await this.steps.run(commission);
        busy.delete(commission);
        report();
      }),
    );
    for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
    return commissions.flatMap((commission) => stored(commission) ?? []);
  }

  private noted({ name }: Model, { text, shortened }: Context): string {
    const some =
      shortened.length > MOST_NAMED ? `${shortened.length} of the texts` : names.format(shortened);
    if (some) this.notes.add(`${name} has a limit, and saw only the start of: ${some}.`);
    return text;
  }

  /** The conversation in which it last drafted and reviewed. */
  private sessionOf({ label }: Drafter): string | undefined {
    for (let turn = this.number - 1; turn >= 1; turn--) {
      const own = this.task.folder
        .steps(turn)
        .filter((step) => step.label === label && step.session);
      const isOnly = this.task.sources !== undefined && turn === 1;
      const session = own.findLast(({ stage }) => stage !== 'merge' || isOnly)?.session;
      if (session !== undefined) return session;
    }
    return undefined;
  }

  private result({ text }: Written, more: string[] = []): Result {
    const notes = [...this.notes, ...more];
    const faults = faultsIn(text);
    return {
      plan: text,
      notes:
        faults.length > 0
          ? [...notes, `The plan is not in the usual form. ${faults.join(' ')}`]
          : notes,
    };
  }

  private fail(): never {
    const turn = statusOf(this.task).turns[this.number - 1];
    throw new SignoffError(
      'bad-input',
      `No agent gave a plan. ${turn ? problemsOf(turn).join(' ') : ''}`,
    );
  }
}
