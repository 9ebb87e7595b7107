import { spawn } from 'node:child_process';
import { commandLine, findProgram, isBatchFile } from './programs';

/** The program that opens an address, and its arguments before that. None if there is no screen. */
export function browserCommand(env: NodeJS.ProcessEnv, platform: string): string[] | undefined {
  if (env.BROWSER) return [env.BROWSER];
  // Not `start`, which is a shell's and would split the address at its ampersand.
  if (platform === 'win32')
    return env.SSH_CONNECTION ? undefined : ['rundll32', 'url.dll,FileProtocolHandler'];
  if (platform === 'darwin') return env.SSH_CONNECTION ? undefined : ['open'];
  if (env.WSL_DISTRO_NAME) return ['rundll32.exe', 'url.dll,FileProtocolHandler'];
  return env.DISPLAY || env.WAYLAND_DISPLAY ? ['xdg-open'] : undefined;
}

/** Says whether there was a program to try. */
export function openInBrowser(address: string): boolean {
  const [name = '', ...args] = browserCommand(process.env, process.platform) ?? [];
  const program = name && findProgram(name);
  const command = program && commandLine(program, [...args, address]);
  if (!command || isBatchFile(command.program)) return false;
  // The launcher sets it, and a browser made with Electron would start as Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  spawn(command.program, command.args, { env, stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
  return true;
}
