import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { agentNamed } from '../../src/agents/agents';
import { projectName } from '../../src/agents/claude/projects';
import { agentStartedBy } from '../../src/agents/commands';
import { hookCommand, isHookCommand } from '../../src/agents/setup-words';
import { skillsIn } from '../../src/agents/skill';
import { installLauncher, shellLauncher, windowsLauncher } from '../../src/app/launcher';
import { agentModels } from '../../src/app/model/agent-model';
import { hasTerminalVariable, recipientIn } from '../../src/app/terminals';
import { renameOver } from '../../src/store/files';
import { browserCommand } from '../../src/workspace/browser';
import { launcherCommand } from '../../src/workspace/launcher-command';
import { composed } from '../../src/workspace/names';
import { absolutePath, displayPath, isInside } from '../../src/workspace/paths';
import { isParentGone, parsePs, withWholePaths } from '../../src/workspace/processes';
import { commandLine, keepsArguments, placesOfProgram } from '../../src/workspace/programs';
import { powerShellCall, shellWord } from '../../src/workspace/shell';
import { useSandbox } from '../support/use-sandbox';

const hostileName = fc
  .array(
    fc.oneof(
      fc.constantFrom(...' \'"`\\\n\t;&|<>*?[]{}()~#!%=$é日-', '$(exit 1)', '$HOME', '--x'),
      fc.stringMatching(/^[a-z]$/),
    ),
    { minLength: 1, maxLength: 12 },
  )
  .map((parts) => parts.join(''));

function writeProgram(sandbox, name, text = '') {
  const file = sandbox.write(name, text);
  fs.chmodSync(file, 0o755);
  return file;
}

describe('paths', () => {
  it.each([
    'C:\\x\\p.md',
    'c:/x/p.md',
    '/c/x/p.md',
    '/c:/x/p.md',
    '/cygdrive/c/x/p.md',
    '\\\\?\\c:\\x\\p.md',
    '\\x\\p.md',
    '..\\x/p.md',
  ])('spells %s one way on Windows', (spelling) => {
    for (const cwd of ['C:\\work', 'c:/work', '/c/work', '/c:/work'])
      expect(absolutePath(cwd, spelling, 'win32')).toBe('C:\\x\\p.md');
  });

  it.each(['\\\\host\\share\\p.md', '//host/share/p.md', '\\\\?\\UNC\\host\\share\\p.md'])(
    'keeps %s on its share',
    (spelling) => expect(absolutePath('C:\\', spelling, 'win32')).toBe('\\\\host\\share\\p.md'),
  );

  it('sees no drive elsewhere', () =>
    expect(absolutePath('/w', '/c/x/p.md', 'darwin')).toBe('/c/x/p.md'));

  it.each([
    ['win32', 'C:\\Work', 'c:\\work\\Docs\\p.md', 'Docs/p.md'],
    ['win32', 'C:\\', 'C:\\p.md', 'p.md'],
    ['win32', '\\\\host\\share', '\\\\host\\share\\a\\p.md', 'a/p.md'],
    ['win32', 'C:\\work', 'D:\\work\\p.md', undefined],
    ['win32', 'C:\\work', 'C:\\work2\\p.md', undefined],
    ['darwin', '/caf\u00e9', '/cafe\u0301/e\u0301.md', '\u00e9.md'],
    ['linux', '/caf\u00e9', '/cafe\u0301/p.md', undefined],
    ['linux', '/w', '/w/a\\b.md', 'a\\b.md'],
  ])('on %s, from %s shows %s as %s', (platform, root, file, shown) => {
    expect(isInside(root, file, platform)).toBe(shown !== undefined);
    expect(displayPath(root, file, platform)).toBe(shown ?? file);
  });

  it('takes two forms of a name for one only where the disk does', () => {
    const forms = ['darwin', 'linux', 'win32'].map((platform) => composed('e\u0301', platform));
    expect(forms).toEqual(['\u00e9', 'e\u0301', 'e\u0301']);
  });

  it("finds Claude Code's project however its drive was spelled", () => {
    expect(projectName('C:\\My App', 'win32')).toBe(projectName('c--My-App', 'win32'));
    expect(projectName('/My App', 'linux')).toBe('-My-App');
  });
});

describe('programs', () => {
  it('searches as Windows does, but never in the current folder', () => {
    const env = { Path: '.;"C:\\a b";;tools;D:\\', PathExt: '.EXE;.JS;.CMD' };
    expect(placesOfProgram('python3.11', env, 'win32')).toEqual([
      'C:\\a b\\python3.11.exe',
      'C:\\a b\\python3.11.cmd',
      'D:\\python3.11.exe',
      'D:\\python3.11.cmd',
    ]);
    expect(placesOfProgram('C:\\gh.EXE', env, 'win32')).toEqual(['C:\\gh.EXE']);
    expect(placesOfProgram('gh', { PATH: 'C:\\' }, 'win32')).toContain('C:\\gh.exe');
    expect(placesOfProgram('gh', { PATH: ':.:/bin' }, 'darwin')).toEqual(['/bin/gh']);
  });

  const shim = (...lines) => ['@ECHO off', 'SETLOCAL', 'CALL :find_dp0', ...lines, ''].join('\r\n');
  const shimFor = (interpreter, options = '') =>
    shim(
      `  SET "_prog=${interpreter}"`,
      `endLocal & goto #_undefined_# 2>NUL || title %COMSPEC% & "%_prog%" ${options} "%dp0%\\lib\\cli.js" %*`,
    );

  it("goes past npm's batch files, and no others", () => {
    const sandbox = useSandbox();
    const node = writeProgram(sandbox, '../bin/node');
    const through = (text) => commandLine(sandbox.write('a.cmd', text), ['"&'], sandbox.env);
    const script = sandbox.path('lib/cli.js');
    expect(through(shimFor('node'))).toEqual({ program: node, args: [script, '"&'] });
    expect(through(shimFor('node', '--no-warnings')).args).toEqual(['--no-warnings', script, '"&']);
    expect(through(shim('"%dp0%\\lib\\a.exe"   %*')).program).toBe(sandbox.path('lib/a.exe'));
    for (const other of [
      shimFor('sh'),
      'set KEY=1\r\n"%dp0%\\a.exe" %*',
      `@SET A=1\r\n${shimFor('node')}`,
    ])
      expect(through(other).program).toBe(sandbox.path('a.cmd'));
  });

  it.each([
    ['a.exe', 'win32', 'a "b" & %c%\n', true],
    ['a.exe', 'win32', 'x'.repeat(33_000), false],
    ['a.exe', 'win32', '"'.repeat(17_000), false],
    ['a.CMD', 'win32', 'C:\\a b\\p.md', true],
    ['a.bat', 'win32', 'x'.repeat(8200), false],
    ...[...'"%!^&|<>\n'].map((character) => ['a.cmd', 'win32', `a${character}`, false]),
    ['a', 'linux', 'x'.repeat(33_000), true],
    ['a', 'linux', 'é'.repeat(66_000), false],
    ['a', 'darwin', 'a\0b', false],
  ])('knows what %s on %s can be given (%#)', (program, platform, word, isKept) =>
    expect(keepsArguments({ program, args: [word] }, platform)).toBe(isKept),
  );

  it("gives an agent no session's id that it would read as an option", async () => {
    const sandbox = useSandbox();
    writeProgram(sandbox, '../bin/codex', '#!/bin/sh\necho "$@" >> arguments\n');
    const [codex] = agentModels(sandbox.env);
    const { signal } = new AbortController();
    await codex.send({ prompt: 'Hi', session: '--yolo', cwd: sandbox.workspace, signal });
    expect(sandbox.read('arguments')).toMatch(/^exec (?!.*(resume|yolo)).*\n$/);
  });

  it('opens a browser only where there is a screen', () => {
    expect(browserCommand({ SSH_CONNECTION: 'x' }, 'win32')).toBeUndefined();
    expect(browserCommand({ DISPLAY: '', WAYLAND_DISPLAY: 'w' }, 'linux')).toEqual(['xdg-open']);
  });
});

describe('hooks and launchers', () => {
  it('quotes any name as one word of sh', () => {
    fc.assert(
      fc.property(fc.array(hostileName, { minLength: 1, maxLength: 30 }), (names) => {
        const script = `printf '%s\\0' ${names.map((name) => shellWord(name)).join(' ')}`;
        const printed = execFileSync('/bin/sh', ['-c', script], { encoding: 'utf8', env: {} });
        expect(printed.split('\0').slice(0, -1)).toEqual(names);
      }),
      { numRuns: 40 },
    );
  });

  it('runs a hook from folders of any name', () => {
    const sandbox = useSandbox();
    fc.assert(
      fc.property(hostileName, fc.constantFrom(undefined, '/project'), (name, project) => {
        const home = path.join(sandbox.home, name);
        const [launcher, entry] = [path.join(home, 'signoff'), path.join(home, 'entry')];
        const runtime = writeProgram(
          sandbox,
          path.join(home, 'node'),
          '#!/bin/sh\nprintf "%s\\0" "$SIGNOFF_HOME" "$@"',
        );
        sandbox.write(entry, '');
        writeProgram(sandbox, launcher, shellLauncher(home, runtime, entry));
        const machine = { platform: 'linux', userHome: sandbox.home };
        const command = hookCommand('codex', { home, launcher, project }, 'sh', machine);
        const options = { encoding: 'utf8', env: { HOME: sandbox.home } };
        expect(execFileSync('/bin/sh', ['-c', command], options)).toBe(
          [home, entry, 'hook', 'codex', ''].join('\0'),
        );
        expect(isHookCommand('codex', command)).toBe(true);
      }),
      { numRuns: 30 },
    );
  });

  it.each([
    ['C:\\Users\\al', undefined, 'sh', 'C:/Users/al/.signoff/bin/signoff hook x'],
    ['C:\\Users\\a l', undefined, 'sh', "'C:/Users/a l/.signoff/bin/signoff' hook x"],
    ['C:\\Users\\al', undefined, 'powershell', 'C:/Users/al/.signoff/bin/signoff.cmd hook x'],
    ['C:\\Users\\a l', undefined, 'powershell', "& 'C:/Users/a l/.signoff/bin/signoff.cmd' hook x"],
    [
      'C:\\Users\\a l',
      'D:\\app',
      'powershell',
      "if (Test-Path -LiteralPath (Join-Path $HOME '.signoff/bin/signoff.cmd')) { & (Join-Path $HOME '.signoff/bin/signoff.cmd') hook x }",
    ],
  ])('writes a hook for %s, project %s, in %s', (userHome, project, shell, expected) => {
    const context = { launcher: `${userHome}\\.signoff\\bin\\signoff`, project };
    expect(hookCommand('x', context, shell, { platform: 'win32', userHome })).toBe(expected);
    expect([isHookCommand('x', expected), isHookCommand('y', expected)]).toEqual([true, false]);
  });

  it('leaves PowerShell no quote to end a path with', () =>
    expect(powerShellCall("C:\\O'Neil\u2019s $(x)\\a.cmd", 'win32')).toBe(
      "& 'C:/O''Neil\u2019\u2019s $(x)/a.cmd'",
    ));

  it.each([
    ['claude', '.claude/settings.local.json', /"command": "test ! -x/],
    ['codex', '.codex/hooks.json', /"command": "if \(Test-Path/],
    ['gemini', '.gemini/settings.json', /"command": "if \(Test-Path/],
    ['copilot', '.github/hooks/signoff.json', /"bash": "test ! -x.*\n *"powershell": "if \(Test/],
  ])('connects and disconnects %s on Windows, in its own shell', (id, file, written) => {
    const sandbox = useSandbox();
    const { home } = sandbox.store;
    const context = { home, launcher: `${home}/bin/signoff`, project: sandbox.workspace };
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    onTestFinished(() => platform.mockRestore());
    const agent = agentNamed(id);
    agent.install(context);
    expect(sandbox.read(file)).toMatch(written);
    expect(agent.install(context)).toEqual([]);
    agent.uninstall(context);
    expect(fs.existsSync(sandbox.path(file))).toBe(false);
  });

  it('writes launchers that Windows can run', () => {
    const batch = windowsLauncher('C:\\100% Code\\Code.exe');
    expect(batch).toContain('\r\nset "SIGNOFF_RUNTIME=C:\\100%% Code\\Code.exe"\r\n');
    expect(batch).toContain('\r\nif "%~1"=="hook" exit /b 0\r\n');
    expect(batch).toMatch(/\r\n"%SIGNOFF_RUNTIME%" "%~dp0..\\lib\\signoff.js" %\*\r\n$/);
    expect(shellLauncher('C:\\h', 'C:\\VS Code\\Code.exe', 'C:\\h\\s.js', 'win32')).toContain(
      "runtime='C:/VS Code/Code.exe'",
    );
  });

  it('lets a plugin run the command on Windows with no shell', () => {
    const sandbox = useSandbox({ 'dist/signoff.js': 'console.log(process.argv.slice(2).join())' });
    const { home } = sandbox.store;
    const scriptsFolder = sandbox.path('dist');
    installLauncher(home, { executable: process.execPath, scriptsFolder, version: '1' }, 'win32');
    const { program, args } = launcherCommand(home, ['hook', 'pi'], 'win32');
    expect(program).toBe(process.execPath);
    expect(execFileSync(program, args, { encoding: 'utf8', env: {} })).toBe('hook,pi\n');
  });

  it('takes a skill that git checked out with CRLF for current', () => {
    const sandbox = useSandbox();
    const [skill] = skillsIn(sandbox.workspace);
    skill.install(sandbox.store.home, 'signoff');
    sandbox.write(skill.file, sandbox.read(skill.file).replaceAll('\n', '\r\n'));
    expect(skill.state('signoff')).toBe('current');
  });
});

describe('processes and terminals', () => {
  it("reads macOS's process table", () => {
    expect(
      parsePs('  501   400   501   620 -zsh\n  620   501   620   620 claude --resume\n'),
    ).toEqual([
      { pid: 501, parent: 400, group: 501, foregroundGroup: 620, words: ['-zsh'] },
      { pid: 620, parent: 501, group: 620, foregroundGroup: 620, words: ['claude', '--resume'] },
    ]);
  });

  it('finds the paths with spaces in it', () => {
    const sandbox = useSandbox();
    const [node, script] = ['Al B/node', 'Al B/my tools/gemini'].map((at) => sandbox.write(at, ''));
    const words = withWholePaths(`${node} ${script} /gone a`.split(' '));
    expect(words).toEqual([node, script, '/gone', 'a']);
    expect(agentStartedBy(words)).toBe('Gemini CLI');
  });

  it('tells on Windows that an agent has gone', () => {
    const { pid } = spawnSync('/bin/sh', ['-c', ':'], { env: {} });
    expect([isParentGone(pid, 'win32'), isParentGone(process.pid, 'win32')]).toEqual([true, false]);
  });

  it.each([
    '& "C:\\Program Files\\Git\\bin\\bash.exe"',
    "&'C:\\Windows\\System32\\cmd.exe'",
    'cd x; pwsh',
    'cd x&&cmd',
    'claude; bash',
    'A=1 env -i bash',
    'winpty python',
    'py -3',
    'ubuntu2204',
  ])('never pastes into %s, where only the typed line is known', (commandLine) =>
    expect(recipientIn({ commandLine }, [])).toBeUndefined(),
  );

  it.each(['cd x; claude', '& "C:\\a b\\claude.exe" "a; bash"', 'claude 2>&1', 'env A=1 claude'])(
    'pastes into %s',
    (commandLine) =>
      expect(recipientIn({ commandLine }, [])).toMatchObject({ name: 'Claude Code', idle: false }),
  );

  it('knows the arguments that VS Code would fill in', () => {
    const prompts = ['Print ${env:KEY}', 'In ${workspaceFolder}', 'Log `${name}`', '$HOME'];
    expect(prompts.map(hasTerminalVariable)).toEqual([true, true, false, false]);
  });
});

describe('replacing a file that is held open', () => {
  function useHeldFile(refusals) {
    const sandbox = useSandbox({ old: 'old', new: 'new' });
    const rename = vi.spyOn(fs, 'renameSync');
    onTestFinished(() => rename.mockRestore());
    for (let count = 0; count < refusals; count++)
      rename.mockImplementationOnce(() => {
        throw Object.assign(new Error('held'), { code: 'EPERM' });
      });
    return (platform) => {
      renameOver(sandbox.path('new'), sandbox.path('old'), platform);
      return sandbox.read('old');
    };
  }

  it('waits for it on Windows', () => expect(useHeldFile(3)('win32')).toBe('new'));
  it('gives up in the end', () => expect(() => useHeldFile(7)('win32')).toThrow('held'));
  it('does not wait elsewhere', () => expect(() => useHeldFile(1)('linux')).toThrow('held'));
});
