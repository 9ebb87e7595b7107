import { onTestFinished } from 'vitest';
import { claudeHooks } from '../../src/agents/claude/hooks';
import { loadReview, openedChanges, openedDocuments } from '../../src/app/calls/subjects';
import { askAndWait, askForReview, collectVerdict } from '../../src/app/calls/verdicts';
import { handleHookEvent } from '../../src/app/hook';
import { storedPackets } from '../../src/app/stored-packets';
import { HookedSession } from './changes';
import { planPayload } from './claude-payloads';

/**
 * One of several agents that ask for review in this process. Each wait's `result` is
 * `{ verdict, packet, id }`, or `{ reason }` if there was no verdict.
 */
export class TestCaller {
  sandbox;
  caller;
  hooks;

  /** With no `session` it is known only by `requester`. */
  constructor(sandbox, session?, { cwd = sandbox.workspace, ...requester } = {}) {
    this.sandbox = sandbox;
    this.hooks = session && new HookedSession(sandbox, session, cwd);
    const known = session && { name: 'Claude Code', agent: 'claude', session };
    this.caller = {
      store: sandbox.store,
      cwd,
      requester: { name: 'the agent', pids: [], ...known, ...requester },
      window: 'window',
      isItsOwnWindow: true,
      warn() {},
    };
  }

  async start() {
    await this.hooks.fire('SessionStart');
    return this;
  }

  end() {
    return this.hooks.fire('SessionEnd');
  }

  /** `subject` is a file's name, or a choice of scope for the changes. */
  open(subject) {
    return typeof subject === 'string'
      ? openedDocuments(this.caller, [subject])
      : openedChanges(this.caller, subject);
  }

  /** `signoff review --no-wait`. Returns the review. */
  async ask(subject) {
    const opened = await this.open(subject);
    askForReview(this.caller, opened);
    return opened.live;
  }

  /** `signoff review`. Returns once it waits, or has its answer. */
  async review(subject, timeoutMs?) {
    const opened = await this.open(subject);
    return this.waiting(opened.live, timeoutMs, (wait) => askAndWait(this.caller, opened, wait));
  }

  /** `signoff wait`. */
  async wait(id, timeoutMs?) {
    const live = await loadReview(this.sandbox.store, id);
    return this.waiting(live, timeoutMs, (wait) => collectVerdict(this.caller, live, wait));
  }

  /** What `signoff wait` has for it right now. */
  async collect(id) {
    return (await this.wait(id, 0)).result;
  }

  /** Proposes a plan through the hook. Resolves to the hook's decision. */
  async propose(file) {
    const event = claudeHooks.parse(JSON.parse(planPayload(this.sandbox, file, this.hooks.fields)));
    let decision;
    let isOver = false;
    onTestFinished(() => void (isOver = true));
    const answer = (output) => (decision = output.hookSpecificOutput.decision);
    const context = { agent: claudeHooks, home: this.sandbox.store.home, answer };
    await handleHookEvent({ ...event, isAnswered: () => isOver }, context);
    return decision;
  }

  private waiting(live, timeoutMs, run) {
    const stop = new AbortController();
    let taken;
    const take = (decisions, { store, review }) => {
      const packet = storedPackets(store, decisions);
      taken = { verdict: decisions.at(-1).verdict, packet, id: review.id };
    };
    const result = run({ timeoutMs, signal: stop.signal, take }).then(
      (reason) => taken ?? { reason },
    );
    const kill = () => (stop.abort(), result);
    onTestFinished(kill);
    return { live, id: live.review.id, result, kill };
  }
}
