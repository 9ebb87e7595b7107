import path from 'node:path';
import { cached, npmInstall, unpack } from './cache';
import { installClaude } from './claude';

const AGENT_VERSIONS = {
  codex: '0.177.3',
  gemini: '0.72.0',
  copilot: '1.0.102',
  opencode: '1.19.5',
  pi: '0.73.1',
};

const PLATFORM = `${process.platform}-${process.arch}`;

function unpacked(name: string, specifier: string): string {
  return cached(name, (folder) => unpack(specifier, folder));
}

/** Each installs the project's own, pinned copy of an agent, and returns the command that runs it. */
export const AGENT_INSTALLERS = {
  claude: (): string[] => [path.join(installClaude(), 'claude')],
  codex(): string[] {
    const version = `${AGENT_VERSIONS.codex}-${PLATFORM}`;
    const root = unpacked(`codex-${version}`, `@openai/codex@${version}`);
    const cpu = process.arch === 'arm64' ? 'aarch64' : 'x86_64';
    const system = process.platform === 'darwin' ? 'apple-darwin' : 'unknown-linux-musl';
    return [path.join(root, 'vendor', `${cpu}-${system}`, 'bin', 'codex')];
  },
  gemini(): string[] {
    const version = AGENT_VERSIONS.gemini;
    const root = unpacked(`gemini-cli-${version}`, `@google/gemini-cli@${version}`);
    return [process.execPath, path.join(root, 'bundle', 'gemini.js')];
  },
  copilot(): string[] {
    const [name, version] = [`copilot-${PLATFORM}`, AGENT_VERSIONS.copilot];
    return [path.join(unpacked(`${name}-${version}`, `@github/${name}@${version}`), 'copilot')];
  },
  opencode(): string[] {
    const [name, version] = [`opencode-${PLATFORM}`, AGENT_VERSIONS.opencode];
    return [path.join(unpacked(`${name}-${version}`, `${name}@${version}`), 'bin', 'opencode')];
  },
  pi(): string[] {
    const name = '@mariozechner/pi-coding-agent';
    const root = cached(`pi-${AGENT_VERSIONS.pi}`, (folder) =>
      npmInstall(['--omit=optional', `${name}@${AGENT_VERSIONS.pi}`], folder),
    );
    return [process.execPath, path.join(root, 'node_modules', name, 'dist', 'cli.js')];
  },
};

/** Returns its folder. It runs the pinned Copilot CLI, and so needs no copy of its own. */
export function installCopilotSdk(): string {
  return cached('copilot-sdk-1.0.15', (folder) =>
    npmInstall(['--omit=optional', '@github/copilot-sdk@1.0.15'], folder),
  );
}

/** A pseudo-terminal that comes built, and VS Code's terminal emulator. Returns their folder. */
export function installTerminal(): string {
  return cached(`terminal-1.1.0-5.5.0-${PLATFORM}`, (folder) =>
    npmInstall(['@lydell/node-pty@1.1.0', '@xterm/headless@5.5.0'], folder),
  );
}

export function installAgents(): void {
  for (const install of Object.values(AGENT_INSTALLERS)) install();
  installCopilotSdk();
  installTerminal();
}
