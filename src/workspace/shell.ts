/**
 * A path as one word of a POSIX shell, for the command lines that Signoff leaves in other programs'
 * settings. On Windows those run in Git Bash, which wants forward slashes.
 */
export function shellWord(path: string, platform = process.platform): string {
  const word = platform === 'win32' ? path.replaceAll('\\', '/') : path;
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
