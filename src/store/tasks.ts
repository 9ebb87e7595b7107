import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { STAGES, type Stage } from '../core/drafting/model';
import {
  createOnce,
  listNames,
  makeFolder,
  readIfPresent,
  readJson,
  replaceFile,
  unlessMissing,
} from './files';

const taskSchema = z.object({
  v: z.literal(1),
  root: z.string(),
  task: z.string(),
  drafters: z.array(z.object({ id: z.string(), name: z.string(), label: z.string() })),
  /** Plans to merge, which stand in for the first turn's drafts. */
  sources: z.optional(z.array(z.object({ name: z.string(), text: z.string() }))),
  createdAt: z.number(),
});

const turnSchema = z.object({
  /** The packet that began it, and that packet's round. The first turn has none. */
  feedback: z.optional(z.string()),
  round: z.optional(z.int()),
  /** The plan as it was when the agents were set to work. */
  base: z.optional(z.string()),
  /** Set once its plan is under review. */
  notes: z.optional(z.array(z.string())),
});

const number = z.optional(z.number());
const stepSchema = z.object({
  stage: z.enum(STAGES),
  label: z.string(),
  agent: z.string(),
  ms: z.number(),
  session: z.optional(z.string()),
  usage: z.optional(z.object({ inputTokens: number, outputTokens: number, cost: number })),
  error: z.optional(z.string()),
});

export type Task = z.infer<typeof taskSchema>;
export type Turn = z.infer<typeof turnSchema>;
export type StoredStep = z.infer<typeof stepSchema>;

const PLAN_NAME = 'plan.md';
const RUNNING_NAME = 'running';

export const tasksFolder = (home: string): string => path.join(home, 'tasks');

/** The ids of those whose run is going on, or was ended from outside. */
export function begunTasks(home: string): string[] {
  const folder = tasksFolder(home);
  return listNames(folder).filter((id) => fs.existsSync(path.join(folder, id, RUNNING_NAME)));
}

/** One task's folder. A step's record is written after its text, so a step that has one is whole. */
export class TaskFolder {
  readonly path: string;
  readonly planFile: string;

  constructor(
    home: string,
    readonly id: string,
  ) {
    this.path = path.join(tasksFolder(home), id);
    this.planFile = path.join(this.path, PLAN_NAME);
  }

  read(): Task | undefined {
    return taskSchema.safeParse(readJson(path.join(this.path, 'task.json'))).data;
  }

  write(task: Task): void {
    replaceFile(path.join(this.path, 'task.json'), JSON.stringify(task), { durable: true });
  }

  noteRunning(): void {
    replaceFile(path.join(this.path, RUNNING_NAME), '');
  }

  /** True for only one of those who call it after `noteRunning`. */
  noteEnded(): boolean {
    return unlessMissing(() => (fs.unlinkSync(path.join(this.path, RUNNING_NAME)), true)) ?? false;
  }

  /** The first is there from the start. */
  turns(): Turn[] {
    const turns: Turn[] = [];
    for (;;) {
      const stored = readJson(this.fileIn(turns.length + 1, 'turn.json'));
      if (stored === undefined && turns.length > 0) return turns;
      turns.push(turnSchema.safeParse(stored).data ?? {});
    }
  }

  addTurn(turn: Turn): void {
    for (
      let turns = this.turns();
      !turns.some(({ round }) => round === turn.round);
      turns = this.turns()
    )
      createOnce(this.fileIn(turns.length + 1, 'turn.json'), JSON.stringify(turn));
  }

  putTurn(number: number, turn: Turn): void {
    replaceFile(this.fileIn(number, 'turn.json'), JSON.stringify(turn), { durable: true });
  }

  steps(turn: number): StoredStep[] {
    const names = listNames(this.fileIn(turn, ''), '.json').sort();
    const steps = names.flatMap(
      (name) => stepSchema.safeParse(readJson(this.fileIn(turn, `${name}.json`))).data ?? [],
    );
    return STAGES.flatMap((stage) => steps.filter((step) => step.stage === stage));
  }

  allSteps(): StoredStep[] {
    return this.turns().flatMap((_turn, index) => this.steps(index + 1));
  }

  putStep(turn: number, step: StoredStep, text?: string): void {
    if (text !== undefined) replaceFile(this.stepFile(turn, step, 'md'), text, { durable: true });
    replaceFile(this.stepFile(turn, step, 'json'), JSON.stringify(step), { durable: true });
  }

  textOf(turn: number, step: { stage: Stage; label: string }): string | undefined {
    return readIfPresent(this.stepFile(turn, step, 'md'));
  }

  log(turn: number, step: { stage: Stage; label: string }, text: string): void {
    makeFolder(this.fileIn(turn, ''));
    fs.appendFileSync(this.stepFile(turn, step, 'log'), `${text}\n`, { mode: 0o600 });
  }

  stepFile(
    turn: number,
    { stage, label }: { stage: Stage; label: string },
    kind: 'md' | 'json' | 'log',
  ): string {
    return this.fileIn(turn, `${stage}-${label}.${kind}`);
  }

  /** The plan as a turn ended on it. */
  resultFile(turn: number): string {
    return this.fileIn(turn, 'result.md');
  }

  private fileIn(turn: number, name: string): string {
    return path.join(this.path, `turn-${turn}`, name);
  }
}
