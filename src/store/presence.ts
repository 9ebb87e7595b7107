import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as z from 'zod/mini';
import { systemCode } from '../core/errors';
import { modeSchema } from '../core/events';
import { listNames, makeFolder, readJson, replaceFile, unlessMissing } from './files';
import { watchFolder, type Disposable } from './watch';

const RENEW_MS = 10_000;
const EXPIRY_MS = 35_000;
/** A process that can be seen to run may only be waking from sleep, so it gets longer. */
const RUNNING_EXPIRY_MS = 10 * 60_000;

const windowSchema = z.object({
  type: z.literal('window'),
  id: z.string(),
  folders: z.array(z.string()),
  focusedAt: z.number(),
  /** The changed files that its settings leave out, so that the command lists the same. */
  ignore: z.optional(z.array(z.string())),
  /** What its settings have it show of an agent's requests. Questions are shown unless it says. */
  questions: z.optional(z.boolean()),
  permissions: z.optional(z.boolean()),
  /** Its settings for finding files and for drafting plans, which the command follows too. */
  unsearched: z.optional(z.array(z.string())),
  drafters: z.optional(z.array(z.string())),
  /** Set if it is a server, and no window of VS Code's: where this machine, and another, reaches it. */
  addresses: z.optional(z.object({ local: z.string(), remote: z.string() })),
});

const callerSchema = z.object({
  type: z.literal('caller'),
  review: z.string(),
  name: z.string(),
  modes: z.array(modeSchema),
  /** The request whose answer it waits for, instead of a verdict. */
  request: z.optional(z.string()),
  /** It cannot pass an approval on, so the person must give one in the terminal too. */
  confirmsInTerminal: z.optional(z.boolean()),
  /** Set when the agent can do nothing while this caller waits: the revision of each file it sent. */
  blockedOn: z.optional(z.record(z.string(), z.string())),
});

/** A process that is running a turn of a task. */
const draftingSchema = z.object({ type: z.literal('drafting'), task: z.string() });

/** A window or a server that has a review open, which keeps it from being pruned. */
const showingSchema = z.object({ type: z.literal('showing'), review: z.string() });

const recordSchema = z.object({
  pid: z.int().check(z.positive()),
  machine: z.string(),
  /** When it was last renewed, in milliseconds of a clock that cannot be set and that lasts for one boot. */
  renewed: z.optional(z.object({ boot: z.string(), ms: z.number() })),
  presence: z.discriminatedUnion('type', [
    windowSchema,
    callerSchema,
    draftingSchema,
    showingSchema,
  ]),
});

export type WindowPresence = z.infer<typeof windowSchema>;
export type CallerPresence = z.infer<typeof callerSchema>;
type PresenceRecord = z.infer<typeof recordSchema>;
type AnyPresence = PresenceRecord['presence'];

export interface Announcement<T> extends Disposable {
  update(presence: T): void;
}

/** Who is there right now: windows to review in, and callers waiting for a verdict. */
export class Presence {
  private readonly machine = processSpace();
  private readonly boot = bootId();

  constructor(private readonly folder: string) {}

  /**
   * Lasts until it is disposed or the process ends, however that happens. One that `mayFail` is
   * written as soon as the store allows.
   */
  announce<T extends AnyPresence>(initial: T, { mayFail = false } = {}): Announcement<T> {
    const file = path.join(this.folder, `${randomUUID()}.json`);
    let presence = initial;
    const write = (): void => {
      const { machine, boot } = this;
      const renewed = { boot, ms: monotonicMs() };
      replaceFile(file, JSON.stringify({ pid: process.pid, machine, renewed, presence }));
    };
    const renew = (): void => {
      // This much works on a full disk too.
      quietly(() => fs.utimesSync(file, new Date(), new Date()));
      quietly(write);
    };
    if (mayFail) quietly(write);
    else write();
    const timer = setInterval(renew, RENEW_MS).unref();
    return {
      update(next: T): void {
        presence = next;
        write();
      },
      dispose(): void {
        clearInterval(timer);
        quietly(() => fs.rmSync(file, { force: true }));
      },
    };
  }

  windows(): WindowPresence[] {
    return this.live().filter((presence) => presence.type === 'window');
  }

  callers(): CallerPresence[] {
    return this.activity().callers;
  }

  callerOf(review: string): CallerPresence | undefined {
    return this.callers().find((caller) => caller.review === review);
  }

  /** A task is in this once for each process that runs it. */
  tasks(): string[] {
    return this.activity().tasks;
  }

  /** Those that are open anywhere, or waited for. */
  reviewsInUse(): Set<string> {
    return new Set(
      this.live().flatMap((presence) => ('review' in presence ? presence.review : [])),
    );
  }

  /** Both from one reading of the folder. */
  activity(): { callers: CallerPresence[]; tasks: string[] } {
    const live = this.live();
    return {
      callers: live.filter((presence) => presence.type === 'caller'),
      tasks: live.flatMap((presence) => (presence.type === 'drafting' ? presence.task : [])),
    };
  }

  watch(onChange: () => void): Disposable {
    makeFolder(this.folder);
    return watchFolder(this.folder, onChange);
  }

  private live(): AnyPresence[] {
    return listNames(this.folder, '.json').flatMap((name) => {
      const file = path.join(this.folder, `${name}.json`);
      const record = recordSchema.safeParse(readJson(file)).data;
      const age = this.ageOf(file, record?.renewed);
      const isLocal = record?.machine === this.machine;
      const isGone = isLocal ? !isRunning(record.pid) || age > RUNNING_EXPIRY_MS : age > EXPIRY_MS;
      if (isGone) fs.rm(file, { force: true }, () => undefined);
      return record && !isGone ? [record.presence] : [];
    });
  }

  /** By the clock that makes it youngest. The wall clock may have been set either way, and is all that two machines share. */
  private ageOf(file: string, renewed: PresenceRecord['renewed']): number {
    const ages = [Date.now() - (unlessMissing(() => fs.statSync(file))?.mtimeMs ?? 0)];
    if (renewed?.boot === this.boot) ages.push(monotonicMs() - renewed.ms);
    return Math.min(...ages.map(Math.abs));
  }
}

function quietly(write: () => void): void {
  try {
    write();
  } catch {
    // The record expires if this keeps failing, which is the truth about a broken store.
  }
}

/** Names the space in which a process id means something. A sandbox on Linux has its own. */
function processSpace(): string {
  try {
    return `${os.hostname()} ${fs.readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return os.hostname();
  }
}

/** The same in a sandbox or a container as around it. Only Linux tells one boot from the next. */
function bootId(): string {
  try {
    return fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  } catch {
    return os.hostname();
  }
}

/** Unlike `performance.now`, it is the same in every process. */
function monotonicMs(): number {
  return Number(process.hrtime.bigint() / 1_000_000n);
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}
