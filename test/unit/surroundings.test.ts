import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { agentStartedBy } from '../../src/agents/commands';
import { linkedFile, readLinkedImage } from '../../src/app/links';
import { chooseWindow } from '../../src/app/open';
import { newestPlans } from '../../src/app/plans';
import { bracketedPaste, LEAD_IN, recipientIn } from '../../src/app/terminals';
import { useSandbox } from '../support/use-sandbox';

describe('terminals', () => {
  const running = (shellPid, ...commands) => ({
    shellPid,
    foreground: commands.map((command, index) => ({
      pid: shellPid + index + 1,
      words: command.split(' '),
    })),
  });

  it.each([
    '/bin/bash --init-file x',
    '-zsh',
    'fish',
    'pwsh.exe',
    'ssh host',
    'tmux: client',
    'sudo -i',
    'python3',
    'node',
    'vim a',
  ])('never pastes into %s', (command) => {
    expect(recipientIn(running(10, command), [])).toBeUndefined();
    expect(recipientIn({ commandLine: command }, [])).toBeUndefined();
  });

  it('trusts the operating system over shell integration, as when the agent is suspended', () => {
    const facts = { ...running(10, 'bash'), commandLine: 'claude' };
    expect(recipientIn(facts, [{ session: 's', idle: true, pids: [11] }])).toBeUndefined();
  });

  it('pastes nowhere when nothing is known', () =>
    expect(recipientIn({ shellPid: 10 }, [])).toBeUndefined());

  it.each([
    ['claude --resume', 'Claude Code'],
    ['DEBUG=1 npx -y @anthropic-ai/claude-code@2', 'Claude Code'],
    ['node /usr/lib/bin/codex.js', 'Codex'],
    ['C:\\bin\\Gemini.cmd', 'Gemini CLI'],
    ['git commit -m claude', undefined],
  ])('recognises %s as %s', (command, name) =>
    expect(agentStartedBy(command.split(' '))).toBe(name),
  );

  it("is idle only by the word of that very process's hooks", () => {
    const idle = (pids) =>
      recipientIn(running(10, 'claude'), [{ session: 's', idle: true, pids }]).idle;
    expect([idle([11, 10]), idle([99, 10])]).toEqual([true, false]);
  });

  it('sends nothing that could end the paste, or answer a dialog', () => {
    expect(LEAD_IN).not.toMatch(/[\dynapd\r\n]/i);
    const text = fc
      .array(fc.constantFrom('\x1b', '[201~', '\x9b', '\r', '\x03', '\n', '\t', 'é'))
      .map((parts) => parts.join(''));
    fc.assert(
      fc.property(text, (packet) => {
        expect(bracketedPaste(packet).slice('\x1b[200~'.length, -'\x1b[201~'.length)).toMatch(
          /^(\[201~|[\n\té])*$/,
        );
      }),
    );
  });
});

it('chooses the window that started the agent, else the one with its folder, else the last focused', () => {
  const windows = [
    { id: 'outer', folders: ['/w'], focusedAt: 2 },
    { id: 'inner', folders: ['/w/tree'], focusedAt: 1 },
    { id: 'focused', folders: ['/w/tree2'], focusedAt: 3 },
  ];
  const chosen = [
    ['outer', '/w/tree'],
    ['closed', '/w/tree/src'],
    [undefined, '/w/x'],
    [undefined, '/elsewhere'],
  ];
  expect(chosen.map(([from, cwd]) => chooseWindow(windows, from, cwd).id)).toEqual([
    'outer',
    'inner',
    'outer',
    'focused',
  ]);
});

describe('links', () => {
  const SVG = '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>';
  function setUp() {
    const sandbox = useSandbox({
      'docs/a.svg': SVG,
      'src/a.ts': '',
      'secret.png': 'not an image',
      '../outside.svg': SVG,
    });
    fs.symlinkSync(sandbox.path('../outside.svg'), sandbox.path('docs/link.svg'));
    return { sandbox, origin: { file: sandbox.path('docs/plan.md'), roots: [sandbox.workspace] } };
  }

  it.each(['../src/a.ts#L3', 'src/a.ts:3', '/src/a.ts#L3'])('finds %s', (href) => {
    const { sandbox, origin } = setUp();
    expect(linkedFile(origin, href)).toEqual({ file: sandbox.path('src/a.ts'), line: 3 });
  });

  it('reads images only, and only from inside', async () => {
    const { sandbox, origin } = setUp();
    expect(await readLinkedImage(origin, 'a.svg')).toBe(`data:image/svg+xml;base64,${btoa(SVG)}`);
    await expect(readLinkedImage(origin, 'secret.png')).rejects.toThrow('is not a PNG');
    for (const href of ['../../outside.svg', 'link.svg', sandbox.path('../outside.svg')]) {
      await expect(readLinkedImage(origin, href)).rejects.toThrow('not in the workspace');
    }
  });
});

it("lists the agents' and the workspace's plans by title, the newest first", async () => {
  const files = {
    '../home/.claude/plans/a.md': '# From Claude',
    'docs/plans/b.md': '# Moved folder',
    '../home/.gemini/tmp/p/s/plans/c.md': Buffer.from('\ufeff# From Gemini\r\n', 'utf16le'),
    '../home/.copilot/session-state/s/plan.md': '# From Copilot',
    'notes.md': 'no title',
  };
  const sandbox = useSandbox({
    ...files,
    '.claude/settings.json': '{"plansDirectory":"./docs/plans"}',
    'empty.md': '',
  });
  Object.keys(files).forEach((name, age) =>
    fs.utimesSync(sandbox.path(name), 100 - age, 100 - age),
  );
  vi.stubEnv('HOME', sandbox.home)
    .stubEnv('CLAUDE_CONFIG_DIR', undefined)
    .stubEnv('COPILOT_HOME', undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  const plans = await newestPlans(
    [sandbox.workspace],
    ['notes.md', 'empty.md', 'docs/plans/b.md'].map((name) => sandbox.path(name)),
  );
  expect(plans.map(({ title, agent }) => [title, agent])).toEqual([
    ['From Claude', 'Claude Code'],
    ['Moved folder', 'Claude Code'],
    ['From Gemini', 'Gemini CLI'],
    ['From Copilot', 'Copilot CLI'],
    ['notes.md', undefined],
  ]);
});
