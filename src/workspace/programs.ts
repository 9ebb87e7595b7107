import fs from 'node:fs';
import path from 'node:path';

/** The file that a program's name or absolute path stands for. The current folder is never searched. */
export function findProgram(name: string, env = process.env): string | undefined {
  const endings =
    process.platform === 'win32' && !path.extname(name) ? ['.exe', '.com', '.cmd', '.bat'] : [''];
  const folders = (env.PATH ?? '').split(path.delimiter).filter((entry) => path.isAbsolute(entry));
  const places = path.isAbsolute(name) ? [name] : folders.map((folder) => path.join(folder, name));
  return places.flatMap((place) => endings.map((ending) => place + ending)).find(isExecutable);
}

/** Windows runs a batch file through cmd.exe, which finds commands and variables in its arguments. */
export function keepsArguments(program: string, args: readonly string[]): boolean {
  return !/\.(cmd|bat)$/i.test(program) || !args.some((word) => /["%!^&|<>\r\n]/.test(word));
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
