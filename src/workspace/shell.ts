/* Quoting, for the command lines that Signoff leaves in other programs' settings. */

/** A path as one word of a POSIX shell. On Windows that is Git Bash, which wants forward slashes. */
export function shellWord(path: string, platform: string = process.platform): string {
  const word = withSlashes(path, platform);
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A path as a string of PowerShell, which takes typographic quotes for plain ones. */
export function powerShellString(path: string, platform: string = process.platform): string {
  return `'${withSlashes(path, platform).replace(/['\u2018-\u201b]/g, '$&$&')}'`;
}

/** What runs the program at `path` in PowerShell. If it needs no quotes, it does in cmd.exe too. */
export function powerShellCall(path: string, platform: string = process.platform): string {
  const word = withSlashes(path, platform);
  return /^[a-z]:[\w./-]+$/i.test(word) ? word : `& ${powerShellString(path, platform)}`;
}

function withSlashes(path: string, platform: string): string {
  return platform === 'win32' ? path.replaceAll('\\', '/') : path;
}
