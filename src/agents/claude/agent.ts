import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { shellWord } from '../../workspace/shell';
import type { Agent, Finding, SetupContext } from '../agent';
import { asString, isRecord } from '../json';
import type { SettingsFile } from '../settings-file';
import { skillsIn, type Skill } from '../skill';
import { claudeFolder } from './folder';
import { claudeHeadless } from './headless';
import { editsIn } from './history';
import { claudeHooks, EDIT_TOOLS, PLAN_TOOL } from './hooks';
import { transcriptsIn } from './projects';
import { userSettings } from './settings';

const FOUR_DAYS = 4 * 24 * 60 * 60;
const QUICK = 10;

/** Timeouts are in seconds. Every dialog is watched, so that Enter is never pressed on one. */
const WANTED: { event: string; matcher?: string; timeout: number }[] = [
  { event: 'PermissionRequest', timeout: FOUR_DAYS },
  { event: 'PreToolUse', matcher: EDIT_TOOLS.join('|'), timeout: QUICK },
  { event: 'PostToolUse', matcher: [PLAN_TOOL, ...EDIT_TOOLS].join('|'), timeout: QUICK },
  { event: 'SessionStart', timeout: QUICK },
  { event: 'UserPromptSubmit', timeout: QUICK },
  { event: 'Stop', timeout: QUICK },
  { event: 'SessionEnd', timeout: QUICK },
];

const OUR_COMMAND = /(^|[\\/'"])signoff(\.cmd)?['"]? hook claude$/;

const skills = (): Skill[] => skillsIn(path.join(claudeFolder(), 'skills'));

export const claude: Agent = {
  id: claudeHooks.id,
  name: claudeHooks.name,
  isCaller: (environment) => environment.CLAUDECODE === '1',
  sessionOf: (environment) => environment.CLAUDE_CODE_SESSION_ID,
  transcriptsIn,
  editsIn,
  headless: claudeHeadless,
  isInstalled: () => WANTED.some(({ event }) => ourHooks(userSettings(), event).length > 0),

  install({ home, launcher }: SetupContext): string[] {
    const settings = userSettings();
    for (const wanted of WANTED) {
      if (isInPlace(settings, wanted, launcher)) continue;
      removeOurHooks(settings, wanted.event);
      settings.set(['hooks', wanted.event, -1], groupFor(wanted, launcher));
    }
    return [
      ...(settings.save(home) ? [settings.file] : []),
      ...skills().flatMap((skill) => (skill.install(shellWord(launcher)) ? skill.file : [])),
    ];
  },

  uninstall({ home }: SetupContext): string[] {
    const settings = userSettings();
    const events = Object.keys(hooksOf(settings)).filter((event) =>
      removeOurHooks(settings, event),
    );
    if (events.length > 0) {
      if (Object.keys(hooksOf(settings)).length === 0) settings.set(['hooks'], undefined);
      settings.restore(home, (text) => !text.includes('hook claude'));
    }
    return [
      ...(events.length > 0 ? [settings.file] : []),
      ...skills().flatMap((skill) => (skill.uninstall() ? skill.file : [])),
    ];
  },

  diagnose({ launcher }: SetupContext): Finding[] {
    if (!fs.existsSync(claudeFolder())) {
      return [{ ok: true, message: `It is not set up here: there is no ${claudeFolder()}.` }];
    }
    const settings = userSettings();
    const fix = 'Run `signoff install claude`.';
    const wrong = WANTED.filter((wanted) => !isInPlace(settings, wanted, launcher));
    const events = wrong.map(({ event }) => event).join(', ');
    const lacking = skills().flatMap((skill) => {
      const state = skill.state(shellWord(launcher));
      return state === 'current' || state === 'theirs'
        ? []
        : `The skill at ${skill.file} is ${state}.`;
    });
    const findings: Finding[] = [
      wrong.length === 0
        ? { ok: true, message: `The hooks are in ${settings.file}.` }
        : { ok: false, message: `${settings.file} has no current hook for ${events}. ${fix}` },
      lacking.length === 0
        ? { ok: true, message: `The skills are in ${path.join(claudeFolder(), 'skills')}.` }
        : { ok: false, message: `${lacking.join(' ')} ${fix}` },
    ];
    if (settings.get(['disableAllHooks']) === true) {
      const message = `"disableAllHooks" in ${settings.file} turns the hooks off. Remove it.`;
      findings.push({ ok: false, message });
    }
    return findings;
  },
};

type Wanted = (typeof WANTED)[number];

function groupFor({ matcher, timeout }: Wanted, launcher: string): object {
  const command = `${shellWord(launcher)} hook claude`;
  return { ...(matcher && { matcher }), hooks: [{ type: 'command', command, timeout }] };
}

function isInPlace(settings: SettingsFile, wanted: Wanted, launcher: string): boolean {
  const [ours, ...more] = ourHooks(settings, wanted.event);
  if (!ours || more.length > 0) return false;
  // Through JSON, as the parser's objects have no prototype.
  const group: unknown = JSON.parse(
    JSON.stringify(settings.get(['hooks', wanted.event, ours.group])),
  );
  return isDeepStrictEqual(group, groupFor(wanted, launcher));
}

function hooksOf(settings: SettingsFile): Record<string, unknown> {
  const hooks = settings.get(['hooks']);
  if (hooks === undefined) return {};
  return isRecord(hooks) ? hooks : settings.refuse('has a "hooks" that is not an object');
}

function ourHooks(settings: SettingsFile, event: string): { group: number; hook: number }[] {
  const groups = hooksOf(settings)[event];
  if (groups === undefined) return [];
  if (!Array.isArray(groups)) return settings.refuse(`has a "hooks.${event}" that is not a list`);
  return groups.flatMap((entry: unknown, group) => {
    const hooks: unknown[] = isRecord(entry) && Array.isArray(entry.hooks) ? entry.hooks : [];
    return hooks.flatMap((candidate, hook) =>
      isRecord(candidate) && OUR_COMMAND.test(asString(candidate.command) ?? '')
        ? [{ group, hook }]
        : [],
    );
  });
}

/** Takes out whatever that leaves empty too, and says whether there were any. */
function removeOurHooks(settings: SettingsFile, event: string): boolean {
  const ours = ourHooks(settings, event);
  const isLast = (list: (string | number)[]): boolean =>
    (settings.get(list) as unknown[]).length === 1;
  for (const { group, hook } of ours.toReversed()) {
    const groups = ['hooks', event];
    if (!isLast([...groups, group, 'hooks']))
      settings.set([...groups, group, 'hooks', hook], undefined);
    else settings.set(isLast(groups) ? groups : [...groups, group], undefined);
  }
  return ours.length > 0;
}
