import fs from 'node:fs';
import path from 'node:path';
import { LiveReview } from '../../../src/app/live-review';
import { TestCaller } from '../callers';
import { Repository } from '../repository';

export const CODE = ['a.ts', 'b.ts'];
const QUESTION = ':::question-text\nWhat should it be called?\n:::\n';

/** Every line that can be commented on has a name such as s12, which stays when it is reworded. */
export const nameOf = (line) => /\bs\d+\b/.exec(line)?.[0];
export const linesOf = (text = '') => text.split('\n').filter(nameOf);
export const wordsIn = (text) => text.match(/\bw\d+\b/g) ?? [];

/** Two or three agents at work, with a plain record of what they and the person have done. */
export class Day {
  sandbox;
  dice;
  agents = [];
  /** By review id: `{ id, agent, live, shown, verdicts, tree }`. */
  works = new Map();
  /** By a unique word such as w7: `{ work, thread?, draft?, takenBackAt?, isExcused? }`. */
  words = new Map();
  /** What each file should hold. */
  files = new Map();
  /** By folder. */
  branches = new Map();
  /** `{ work, round, packet }`, until the person pastes it or copies another. */
  clipboard;
  /** The steps so far, for the report of a failure. */
  story = [];
  /** Broken promises that were seen while a step was under way. */
  failures = [];
  private count = 0;

  constructor(sandbox, dice) {
    this.sandbox = sandbox;
    this.dice = dice;
  }

  async begin() {
    const { sandbox, dice } = this;
    const code = () => Array.from({ length: 12 }, () => `${this.codeLine()}\n`).join('');
    const files = Object.fromEntries(CODE.map((name) => [name, code()]));
    const repository = Repository.init(sandbox, { ...files, '.gitignore': '*.md\n' });
    const folders = [sandbox.workspace];
    if (dice.chance(50)) {
      folders.push(path.join(sandbox.root, 'sibling'));
      repository.git('worktree', 'add', '--quiet', '-b', 'side', folders[1]);
    }
    for (const [index, folder] of folders.entries()) {
      this.branches.set(folder, index ? 'side' : 'main');
      for (const name of CODE) this.files.set(path.join(folder, name), files[name]);
    }
    this.committed = files;
    const sharesPlan = dice.chance(30);
    for (const name of ['A', 'B', 'C'].slice(0, 2 + dice.below(2))) {
      const folder = dice.pick(folders);
      const caller = await new TestCaller(sandbox, `session-${name}`, { cwd: folder }).start();
      const plan = path.join(folder, sharesPlan ? 'plan.md' : `plan-${name}.md`);
      this.agents.push({ name, folder, plan, caller, hasTerminal: dice.chance(40), received: [] });
    }
    return this;
  }

  committed;

  proseLine() {
    return `s${++this.count} ${this.dice.words(7).join(' ')}.`;
  }

  codeLine() {
    return `s${++this.count} = ${this.dice.words(6).join(' + ')};`;
  }

  newPlan() {
    const steps = Array.from({ length: 5 }, () => this.proseLine());
    return `# The plan\n\n${steps.join('\n\n')}\n\n${QUESTION}`;
  }

  /** A new word of the person's, about `work`. */
  newWord(work, facts = {}) {
    const word = `w${++this.count}`;
    this.words.set(word, { work, begunAt: this.count, ...facts });
    return word;
  }

  wordsWhere(test) {
    return [...this.words].filter(([, facts]) => test(facts));
  }

  /** No packet from the next verdict on may hold these words. */
  takeBack(test) {
    for (const [, facts] of this.wordsWhere(test)) facts.takenBackAt ??= facts.work.verdicts.length;
  }

  write(file, text) {
    this.files.set(file, text);
    if (text === undefined) fs.rmSync(file, { force: true });
    else fs.writeFileSync(file, text);
  }

  /** The record of a review that `agent` has been given. The person's window follows it from now on. */
  workOf(id, agent) {
    if (!this.works.has(id))
      this.works.set(id, {
        id,
        agent,
        live: LiveReview.load(this.sandbox.store, id),
        verdicts: [],
      });
    return this.works.get(id);
  }

  tell(...words) {
    this.story.push(words.join(' ').replaceAll(`${this.sandbox.root}/`, ''));
  }

  async end() {
    for (const { waiting } of this.agents) await waiting?.kill();
    this.sandbox.dispose();
  }
}
