import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { claudeHooks } from '../../src/agents/claude/hooks';
import { readChange } from '../../src/app/changes/files';
import { workplaceOf } from '../../src/app/changes/folders';
import { listChanges } from '../../src/app/changes/listing';
import { openChanges } from '../../src/app/changes/open-changes';
import { snapshotFor } from '../../src/app/changes/tracking';
import { findWork } from '../../src/app/changes/work';
import { saveDraft } from '../../src/app/comments';
import { decide } from '../../src/app/decide';
import { recordDelivery } from '../../src/app/deliver';
import { handleHookEvent } from '../../src/app/hook';
import { requestReview } from '../../src/app/open';
import { storedPackets } from '../../src/app/stored-packets';
import { STATUS_LETTERS } from '../../src/core/files/labels';
import { nextRound } from '../../src/core/model';
import { displayPath } from '../../src/workspace/paths';
import { claudePayload } from './claude-payloads';
import { Repository } from './repository';
import { useSandbox } from './use-sandbox';

/** A sandbox whose environment is this process's too, as the app runs git with that. */
export function useIsolation() {
  const sandbox = useSandbox({});
  for (const name of Object.keys(process.env))
    if (/^(GIT_|XDG_|CLAUDE|SIGNOFF_)/.test(name)) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(sandbox.env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return sandbox;
}

/** An isolated workspace that is a repository, with `files` as its first commit. */
export function useProject(files?) {
  const sandbox = useIsolation();
  return { sandbox, store: sandbox.store, repository: Repository.init(sandbox, files) };
}

/** What `signoff review --changes` does, for the Claude Code session `caller` or for nobody. */
export async function askForReview({ store, workspace }, options = {}) {
  const { caller, cwd = workspace, ...choice } = options;
  const session = caller && { agent: 'claude', session: caller };
  const place = workplaceOf(store, cwd);
  const live = await openChanges(store, place, await findWork(store, place, session), choice);
  requestReview(live, { subject: 'changes', requester: { name: 'Agent', pids: [], ...session } });
  return live;
}

/** The listing, as "M a.ts" and "R a.ts → b.ts". */
export function rows({ listing, review }) {
  if (listing.problem) throw new Error(listing.problem);
  return [...listing.files.values()].map(({ status, file, oldFile }) => {
    const names = [oldFile ?? [], file].flat().map((name) => displayPath(review.root, name));
    return `${STATUS_LETTERS[status]} ${names.join(' → ')}`;
  });
}

export async function rowsNow(live) {
  live.refresh();
  await listChanges(live);
  return rows(live);
}

/** Gives and delivers a verdict, and returns its packet. */
export async function giveVerdict(live, verdict, { delivered = true } = {}) {
  live.refresh();
  await listChanges(live);
  decide(live, { round: nextRound(live.review), verdict }, await snapshotFor(live, verdict));
  const decisions = live.review.decisions.slice(-1);
  if (delivered)
    recordDelivery(live, decisions, { route: 'caller', outcome: 'delivered', detail: '' });
  return storedPackets(live.store, decisions);
}

/** A thread on the text `on` of one side of a changed file, or on the whole file. Returns its id. */
export function remark(live, file, text, { on, side, kind = 'comment' } = {}) {
  const shown = on && readChange(live, file)[side ? 'before' : 'after'];
  const start = shown?.text.indexOf(on);
  const anchor = on && { revision: shown.revision, start, end: start + on.length };
  const target = { type: 'thread', kind, file, anchor, side };
  saveDraft(live, { id: randomUUID(), target, text, original: '', images: [], updatedAt: 0 });
  return [...live.review.threads.keys()].at(-1);
}

/** A Claude Code session, as far as its hooks tell of it. */
export class HookedSession {
  sandbox;
  fields;

  constructor(sandbox, id = 'session-1', cwd = sandbox.workspace) {
    this.sandbox = sandbox;
    this.fields = { session_id: id, cwd };
  }

  async fire(name, fields = {}) {
    const payload = claudePayload(this.sandbox, name, { ...this.fields, ...fields });
    const context = { agent: claudeHooks, home: this.sandbox.store.home, answer() {} };
    const event = claudeHooks.parse(JSON.parse(payload));
    if (event) await handleHookEvent(event, context);
    // Real hooks are processes, and no two come in one millisecond.
    await sleep(2);
  }

  async write(name, content, { hookBefore = true } = {}) {
    const file = this.sandbox.path(name);
    const call = { tool_name: 'Write', tool_use_id: randomUUID(), tool_input: { file_path: file } };
    const bytes = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
    const text = bytes?.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8');
    const result = {
      type: bytes ? 'update' : 'create',
      originalFile: text?.replaceAll('\r\n', '\n') ?? null,
    };
    if (hookBefore) await this.fire('PreToolUse', call);
    this.sandbox.write(name, content);
    await this.fire('PostToolUse', { ...call, tool_response: result });
  }
}
