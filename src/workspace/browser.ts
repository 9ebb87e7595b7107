import { spawn } from 'node:child_process';
import { findProgram } from './programs';

/** The program that opens an address, and its arguments before that. None if there is no screen. */
export function browserCommand(env: NodeJS.ProcessEnv, platform: string): string[] | undefined {
  if (env.BROWSER) return [env.BROWSER];
  // Not `start`, which is a shell's and would split the address at its ampersand.
  if (platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  if (platform === 'darwin') return env.SSH_CONNECTION ? undefined : ['open'];
  if (env.WSL_DISTRO_NAME) return ['rundll32.exe', 'url.dll,FileProtocolHandler'];
  return (env.DISPLAY ?? env.WAYLAND_DISPLAY) ? ['xdg-open'] : undefined;
}

/** Says whether there was a program to try. */
export function openInBrowser(address: string): boolean {
  const [name = '', ...args] = browserCommand(process.env, process.platform) ?? [];
  const program = name && findProgram(name);
  if (!program) return false;
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
  return true;
}
