/* Several agents draft a plan for a task, in turns. Each turn ends in one plan for the person to review. */
import { sumOf, totalUsage, usageWords, type Usage } from '../usage';

export const STAGES = ['draft', 'review', 'merge'] as const;
export type Stage = (typeof STAGES)[number];

/** Whom the panel names as waiting for a drafted plan's verdict. */
export const PLANNER = 'the planner';

export interface Drafter {
  /** A model's id. */
  id: string;
  name: string;
  /** "A": all that the others know it by. */
  label: string;
}

/** One agent's work in one stage of a turn. It has either a file or an error. */
export interface Step {
  stage: Stage;
  label: string;
  agent: string;
  ms: number;
  usage?: Usage;
  error?: string;
  file?: string;
  log?: string;
}

export interface TurnStatus {
  turn: number;
  isFinished: boolean;
  steps: Step[];
  /** What the person should know of its plan. */
  notes: string[];
}

export interface TaskStatus {
  /** Also the id of its review. */
  id: string;
  task: string;
  root: string;
  /** `unfinished` is a turn that failed, was cut short or has yet to start. */
  state: 'drafting' | 'unfinished' | 'in-review' | 'approved';
  agents: string[];
  /** Absent until the first turn has finished. */
  plan?: string;
  turns: TurnStatus[];
  createdAt: number;
}

/** What the panel shows of a task. */
export interface DraftingView {
  state: TaskStatus['state'];
  turn: number;
  /** Who wrote the last turn, and what that took. */
  credit: string;
  problems: string[];
  /** The round that locked the plan. */
  approvedIn?: number;
  /** Of an approved plan with its notes. */
  tokens?: number;
}

export const STAGE_WORDS: Record<Stage, string> = {
  draft: 'Draft',
  review: 'Peer review',
  merge: 'Merge',
};

/** Drafts and peer reviews are written at the same time, and so take as long as the slowest. */
export function costOf(turns: TurnStatus[]): { ms: number; usage: Usage } {
  let ms = 0;
  for (const { steps } of turns) {
    const times = (stage: Stage): number[] =>
      steps.flatMap((step) => (step.stage === stage ? step.ms : []));
    ms +=
      Math.max(0, ...times('draft')) +
      Math.max(0, ...times('review')) +
      (sumOf(...times('merge')) ?? 0);
  }
  return { ms, usage: totalUsage(turns.flatMap(({ steps }) => steps.map(({ usage }) => usage))) };
}

export function costWords(turns: TurnStatus[]): string {
  const { ms, usage } = costOf(turns);
  return usageWords(ms, usage);
}

export function problemsOf({ steps, notes }: TurnStatus): string[] {
  const failures = steps.flatMap(({ stage, agent, error }) =>
    error === undefined ? [] : `No ${STAGE_WORDS[stage].toLowerCase()} from ${agent}. ${error}`,
  );
  return [...failures, ...notes];
}
