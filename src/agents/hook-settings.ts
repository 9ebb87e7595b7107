import { isDeepStrictEqual } from 'node:util';
import type { Agent, Finding, SetupContext } from './agent';
import { asString, isRecord } from '../core/json';
import { SettingsFile } from './settings-file';
import { hookCommand, installAdvice, isHookCommand, type Shell } from './setup-words';

export const FOUR_DAYS = 4 * 24 * 60 * 60;
/** For a hook that needs no person, in seconds. */
export const QUICK = 10;

/** Settings with a list for each event under `hooks`, of commands or of groups of commands. */
export interface HookSettings {
  id: string;
  file(context: SetupContext): string;
  /** Signoff's entry in each event's list. `command` is for the shell that runs hooks on this machine. */
  entries(command: string, context: SetupContext): Record<string, object>;
  /** What runs its hooks on Windows, if not PowerShell. */
  windowsShell?: Shell;
  /** What else the file must have, if it does not yet. */
  required?: Record<string, unknown>;
  /** The setting that turns all hooks off, and the value that does. */
  offSwitch?: [at: string[], value: unknown];
}

/** An entry in Claude Code's layout, which Codex and Gemini CLI have too. */
export function hookGroup(command: string, timeout: number, tools?: string[]): object {
  const hooks = [{ type: 'command', command, timeout }];
  return tools ? { matcher: tools.join('|'), hooks } : { hooks };
}

export type Setup = Pick<Agent, 'install' | 'uninstall' | 'isInstalled' | 'diagnose'>;

export function hookSetup(spec: HookSettings): Setup {
  const shell = (): Shell =>
    process.platform === 'win32' ? (spec.windowsShell ?? 'powershell') : 'sh';
  const open = (context: SetupContext): HookLists =>
    new HookLists(new SettingsFile(spec.file(context)), spec.id);
  const lacking = (lists: HookLists, context: SetupContext): [string, object][] =>
    Object.entries(spec.entries(hookCommand(spec.id, context, shell()), context)).filter(
      ([event, entry]) => !lists.has(event, entry),
    );

  return {
    isInstalled: (context) => open(context).ourEvents().length > 0,

    install(context): string[] {
      const lists = open(context);
      const { settings } = lists;
      for (const [name, value] of Object.entries(spec.required ?? {}))
        if (settings.get([name]) === undefined) settings.set([name], value);
      for (const [event, entry] of lacking(lists, context)) {
        lists.remove(event);
        settings.set(['hooks', event, -1], entry);
      }
      return settings.save(context.home) ? [settings.file] : [];
    },

    uninstall(context): string[] {
      const lists = open(context);
      const events = lists.ourEvents();
      if (events.length === 0) return [];
      for (const event of events) lists.remove(event);
      if (Object.keys(lists.all()).length === 0) lists.settings.set(['hooks'], undefined);
      lists.settings.restore(context.home, (text) => !text.includes(`hook ${spec.id}`));
      return [lists.settings.file];
    },

    diagnose(context): Finding[] {
      const lists = open(context);
      const { file } = lists.settings;
      const events = lacking(lists, context).map(([event]) => event);
      const fix = installAdvice(spec.id, context);
      const findings = [
        events.length === 0
          ? { ok: true, message: `The hooks are in ${file}.` }
          : { ok: false, message: `${file} has no current hook for ${events.join(', ')}. ${fix}` },
      ];
      const [at, off] = spec.offSwitch ?? [];
      if (at && lists.settings.get(at) === off) {
        const message = `"${at.join('.')}" in ${file} turns the hooks off. Remove it.`;
        findings.push({ ok: false, message });
      }
      return findings;
    },
  };
}

class HookLists {
  constructor(
    readonly settings: SettingsFile,
    private readonly agent: string,
  ) {}

  all(): Record<string, unknown> {
    const hooks = this.settings.get(['hooks']);
    if (hooks === undefined) return {};
    return isRecord(hooks) ? hooks : this.settings.refuse('has a "hooks" that is not an object');
  }

  ourEvents(): string[] {
    return Object.entries(this.all()).flatMap(([event, list]) =>
      Array.isArray(list) && this.ours(event).length > 0 ? event : [],
    );
  }

  /** Whether `entry` is there, and nothing else of ours. */
  has(event: string, entry: object): boolean {
    const [ours, ...more] = this.ours(event);
    if (!ours || more.length > 0) return false;
    // Through JSON, as the parser's objects have no prototype.
    const found = JSON.stringify(this.settings.get(['hooks', event, ours.entry]));
    return isDeepStrictEqual(JSON.parse(found), entry);
  }

  /** Takes out whatever that leaves empty too. */
  remove(event: string): void {
    const list = ['hooks', event];
    const isLast = (at: (string | number)[]): boolean =>
      (this.settings.get(at) as unknown[]).length === 1;
    for (const { entry, inGroup } of this.ours(event).toReversed()) {
      const group = [...list, entry, 'hooks'];
      if (inGroup !== undefined && !isLast(group))
        this.settings.set([...group, inGroup], undefined);
      else this.settings.set(isLast(list) ? list : [...list, entry], undefined);
    }
  }

  private ours(event: string): { entry: number; inGroup?: number }[] {
    const list = this.all()[event];
    if (list === undefined) return [];
    if (!Array.isArray(list))
      return this.settings.refuse(`has a "hooks.${event}" that is not a list`);
    const isOurs = (hook: unknown): boolean =>
      isRecord(hook) && isHookCommand(this.agent, asString(hook.command ?? hook.bash) ?? '');
    return list.flatMap((item: unknown, entry) => {
      if (isOurs(item)) return [{ entry }];
      const group: unknown[] = isRecord(item) && Array.isArray(item.hooks) ? item.hooks : [];
      return group.flatMap((hook, inGroup) => (isOurs(hook) ? [{ entry, inGroup }] : []));
    });
  }
}
