import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { version } from '../../package.json';
import type { Finding, SetupContext } from '../agents/agent';
import { AGENTS } from '../agents/agents';
import { describeError } from '../core/errors';
import { countOf } from '../core/text/words';
import { createOnce } from '../store/files';
import type { Store } from '../store/store';
import { launcherCommand } from '../workspace/launcher-command';
import { isHomeFolder } from '../workspace/paths';
import { diagnoseAgent, setupContext, isAnyConnected } from './connect';
import { compareVersions } from './launcher';

export interface Check extends Finding {
  topic: string;
}

const NONE_CONNECTED =
  'No agent is connected yet. Run "Signoff: Connect an agent", or `signoff install <agent>`.';

/** Tries each link between an agent and a review. */
export function diagnose(store: Store, projects: string[] = []): Check[] {
  const context = setupContext(store);
  // In the home folder, a project's settings would be the user's own.
  const contexts = [
    context,
    ...projects
      .filter((project) => !isHomeFolder(project))
      .map((project) => setupContext(store, project)),
  ];
  const checks: [topic: string, run: () => Finding[]][] = [
    ['Store', () => [checkStore(store), ...checkJournals(store)]],
    ['Command', () => [checkLauncher(context)]],
    ['VS Code', () => [checkWindows(store)]],
    ...AGENTS.map((agent): [string, () => Finding[]] => [
      agent.name,
      () => diagnoseAgent(agent, contexts),
    ]),
    ['Next', () => (isAnyConnected(contexts) ? [] : [{ ok: true, message: NONE_CONNECTED }])],
  ];
  return checks.flatMap(([topic, run]) => {
    try {
      return run().map((finding) => ({ topic, ...finding }));
    } catch (error) {
      return [{ topic, ok: false, message: describeError(error) }];
    }
  });
}

export function formatChecks(checks: Check[]): string {
  return checks
    .map(({ ok, topic, message }) => `${ok ? 'ok     ' : 'PROBLEM'} ${topic}: ${message}`)
    .join('\n');
}

function checkStore({ home }: Store): Finding {
  const probe = path.join(home, `.probe-${process.pid}`);
  // Not empty, which even a full disk would take.
  createOnce(probe, 'probe');
  fs.rmSync(probe);
  const isShared = process.platform !== 'win32' && (fs.statSync(home).mode & 0o022) !== 0;
  return isShared
    ? { ok: false, message: `Other users can write to ${home}. Run \`chmod 700\` on it.` }
    : { ok: true, message: `${home} can be written.` };
}

function checkJournals(store: Store): Finding[] {
  return store
    .ids()
    .flatMap((id) => store.journal(id).damaged)
    .map((file) => ({
      ok: false,
      message: `${file} is damaged and is skipped. Restore it from a backup if you have one.`,
    }));
}

function checkLauncher({ home, launcher }: SetupContext): Finding {
  const fix = 'Open VS Code with Signoff, or run `signoff install <agent>`.';
  if (!fs.existsSync(launcher)) return { ok: false, message: `${launcher} is missing. ${fix}` };
  const { program, args, env } = launcherCommand(home, ['--version']);
  const options = { env, encoding: 'utf8', timeout: 10_000, windowsHide: true } as const;
  const { status, stdout } = spawnSync(program, args, options);
  if (status !== 0) return { ok: false, message: `${launcher} does not run. ${fix}` };
  // npm updates its own copy, and not the one that the agents run.
  return compareVersions(stdout.trim(), version) < 0
    ? { ok: false, message: `${launcher} is ${stdout.trim()}, and this is ${version}. ${fix}` }
    : { ok: true, message: `${launcher} is in place.` };
}

function checkWindows(store: Store): Finding {
  const count = store.presence.windows().length;
  return count > 0
    ? { ok: true, message: `${countOf(count, 'window')} can show reviews.` }
    : {
        ok: false,
        message: `No window is open on ${store.home}, so an agent's own dialog takes over. Open VS Code with Signoff on this machine, with the same SIGNOFF_HOME, or run \`signoff serve\`.`,
      };
}
