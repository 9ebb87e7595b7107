/** Whether the change from `before` to `after` still shows in a text that may since have been rewritten. */
export function isApplied(before: string, after: string, now: string): boolean {
  if (now === after || now === before) return now === after;
  const linesOf = (text: string): Set<string> => new Set(text.split('\n'));
  const [old, edited, current] = [linesOf(before), linesOf(after), linesOf(now)];
  return (
    [...edited].every((line) => old.has(line) || current.has(line)) &&
    [...old].every((line) => edited.has(line) || !current.has(line))
  );
}
