import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { agentNamed } from '../../src/agents/agents';
import { connectAgent, disconnectAgent } from '../../src/app/connect';
import { terminalPathPrefix } from '../../src/app/launcher';
import { describeError } from '../../src/core/errors';
import { filesIn } from '../../src/store/sweep';
import { useSandbox } from '../support/use-sandbox';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

function setUp(files = {}) {
  const sandbox = useSandbox({ 'scripts/signoff.js': '', ...files });
  vi.stubEnv('HOME', sandbox.home);
  for (const name of ['CLAUDE_CONFIG_DIR', 'CODEX_HOME']) vi.stubEnv(name, undefined);
  const { store } = sandbox;
  const runtime = {
    executable: process.execPath,
    scriptsFolder: sandbox.path('scripts'),
    version: '1',
  };
  const at = (name) => path.resolve(sandbox.home, name);
  return {
    sandbox,
    at,
    install: (id, project?) => connectAgent(store, agentNamed(id), runtime, project),
    uninstall: (id, project?) => disconnectAgent(store, agentNamed(id), project),
    link(name, target) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.symlinkSync(path.relative(path.dirname(at(name)), at(target)), at(name));
    },
  };
}

function failureOf(act) {
  try {
    act();
  } catch (error) {
    return describeError(error);
  }
}

const systemError = (code, file) => Object.assign(new Error(code), { code, path: file });

describe('skills that two agents read through a link', () => {
  it.each([
    ['skills', 'claude', 'codex'],
    ['skills', 'codex', 'claude'],
    ['skills/signoff', 'claude', 'codex'],
    ['skills/signoff', 'codex', 'claude'],
  ])('at %s outlast %s, and go with %s but for the folder', (linked, first, last) => {
    const { at, link, install, uninstall } = setUp();
    install('codex');
    link(`.claude/${linked}`, `.agents/${linked}`);
    install('claude');
    const skill = at('.claude/skills/signoff/SKILL.md');
    uninstall(first);
    expect(fs.existsSync(skill)).toBe(true);
    uninstall(last);
    expect([fs.existsSync(skill), fs.readdirSync(at(`.claude/${linked}`))]).toEqual([false, []]);
  });

  it("outlast a project's uninstall if the user's agent reads them", () => {
    const { sandbox, at, link, install, uninstall } = setUp();
    install('codex');
    link(sandbox.path('.agents/skills'), '.agents/skills');
    install('codex', sandbox.workspace);
    uninstall('codex', sandbox.workspace);
    expect(fs.existsSync(at('.agents/skills/signoff/SKILL.md'))).toBe(true);
  });
});

it('removes an empty folder of skills only if it made it', () => {
  const { at, install, uninstall } = setUp();
  fs.mkdirSync(at('.agents/skills'), { recursive: true });
  for (const act of [install, uninstall]) for (const id of ['claude', 'codex']) act(id);
  expect([fs.readdirSync(at('.agents/skills')), fs.readdirSync(at('.claude'))]).toEqual([[], []]);
});

describe('a link that leads nowhere', () => {
  it('is written through, and is as it was afterwards', () => {
    const { at, link, install, uninstall } = setUp({ '../home/dotfiles/other': '' });
    link('.claude/settings.json', 'dotfiles/claude.json');
    install('claude');
    expect(fs.readFileSync(at('dotfiles/claude.json'), 'utf8')).toContain('hook claude');
    uninstall('claude');
    expect(fs.readlinkSync(at('.claude/settings.json'))).toBe('../dotfiles/claude.json');
    expect(fs.readdirSync(at('dotfiles'))).toEqual(['other']);
  });

  it.each(['.claude/settings.json', '.claude/skills', '.claude'])(
    'is named and kept, if %s leads into a missing folder',
    (name) => {
      const { at, link, install } = setUp();
      link(name, 'unmounted/x');
      expect(failureOf(() => install('claude'))).toContain(
        `${at(name)} is a link to ${at('unmounted/x')}, which is missing.`,
      );
      expect(fs.lstatSync(at(name)).isSymbolicLink()).toBe(true);
    },
  );
});

it('keeps a hard link to the settings', () => {
  const { at, install } = setUp({ '../home/.claude/settings.json': '{}' });
  fs.linkSync(at('.claude/settings.json'), at('twin.json'));
  install('claude');
  expect(fs.readFileSync(at('twin.json'), 'utf8')).toContain('hook claude');
});

// Root may write anywhere, so the system's refusal is simulated.
it.each([
  ['file', 'accessSync'],
  ['folder', 'renameSync'],
])('names the settings if their %s is read-only', (_what, call) => {
  const { at, install } = setUp({ '../home/.claude/settings.json': '{}' });
  const [settings, real] = [at('.claude/settings.json'), fs[call]];
  vi.spyOn(fs, call).mockImplementation((...args) => {
    if (args.includes(settings)) throw systemError('EACCES', args[0]);
    return real(...args);
  });
  expect(failureOf(() => install('claude'))).toContain(`Cannot use ${settings}. Permission`);
  expect([filesIn(at('.claude')), fs.readFileSync(settings, 'utf8')]).toEqual([[settings], '{}']);
});

describe('an install that is killed', () => {
  const temporaries = (folder) => filesIn(folder).filter((file) => file.endsWith('.tmp'));

  it("has no temporary file in an agent's folder at any moment", () => {
    const { sandbox, install } = setUp();
    const [rename, seen] = [fs.renameSync, new Set()];
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (to.startsWith(sandbox.home)) seen.add(temporaries(sandbox.home).length);
      rename(from, to);
    });
    install('claude');
    expect([...seen]).toEqual([0]);
  });

  it.each(['install', 'uninstall'])(
    'is tidied up by the next %s, also with the store on another disk',
    (next) => {
      const { pid } = spawnSync(process.execPath, ['-v']);
      const { sandbox, ...acts } = setUp({
        [`../store/lib/.${pid}-a1.tmp`]: '',
        [`../store/installs/.${pid}-signoff.tmp`]: '',
        [`../home/.claude/skills/signoff/.${pid}-signoff.tmp`]: '',
        [`../home/.claude/skills/signoff/.${pid}-theirs.tmp`]: '',
        [`../store/lib/.${process.ppid}-running.tmp`]: '',
      });
      const rename = fs.renameSync;
      vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
        if (path.dirname(from) !== path.dirname(to)) throw systemError('EXDEV', from);
        rename(from, to);
      });
      acts[next]('claude');
      expect(temporaries(sandbox.root).map((file) => /\w+\.tmp$/.exec(file)[0])).toEqual([
        'theirs.tmp',
        'running.tmp',
      ]);
    },
  );
});

it("gives VS Code's shell scripts only a PATH entry that they pass on unchanged", () => {
  expect(terminalPathPrefix('/home/a b/.signoff', 'linux')).toEqual({
    prefix: '/home/a b/.signoff/bin:',
    applyAtShellIntegration: true,
  });
  expect(terminalPathPrefix('C:\\Users\\nick\\.signoff', 'win32')).toEqual({
    prefix: 'C:\\Users\\nick\\.signoff\\bin;',
    applyAtShellIntegration: false,
  });
  expect(terminalPathPrefix('/home/a\\nb', 'linux').applyAtShellIntegration).toBe(false);
});
