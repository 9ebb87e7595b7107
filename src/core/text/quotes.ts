const QUOTED = /^(?:"[^"]+"|'[^']+'|`[^`]+`|“[^”]+”|‘[^’]+’)/;

/** What stands in quotes or backticks at the start of typed words, as a path with spaces does. */
export function quotedStart(words: string): { written: string; text: string } | undefined {
  const [written] = QUOTED.exec(words) ?? [];
  return written === undefined ? undefined : { written, text: written.slice(1, -1) };
}
