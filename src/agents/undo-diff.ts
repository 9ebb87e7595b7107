/** The text from before a unified diff of one file. `undefined` unless every hunk fits `after`. */
export function undoDiff(after: string, diff: string): string | undefined {
  const lines = after.split('\n');
  const earlier: string[][] = [];
  let at = 0;
  let isInHunk = false;
  let mark = '';
  const unended = new Set<string>();
  for (const line of diff.split(/\r?\n/)) {
    const [, start, count] = /^@@ -\S+ \+(\d+)(?:,(\d+))? @@/.exec(line) ?? [];
    if (start !== undefined) {
      // A hunk that leaves no lines is numbered by the line before it.
      const from = Number(start) - (count === '0' ? 0 : 1);
      if (from < at) return undefined;
      earlier.push(lines.slice(at, from));
      [at, isInHunk] = [from, true];
    } else if (isInHunk && line.startsWith('\\')) {
      unended.add(mark);
    } else if (isInHunk && /^[-+ ]/.test(line)) {
      mark = line.charAt(0);
      if (mark !== '-' && lines[at++] !== line.slice(1)) return undefined;
      if (mark !== '+') earlier.push([line.slice(1)]);
    }
  }
  if (!isInHunk && diff.trim()) return undefined;
  const before = [...earlier, lines.slice(at)].flat();
  if (unended.has('+') && !unended.has('-')) before.push('');
  if (unended.has('-') && !unended.has('+')) before.pop();
  return before.join('\n');
}
