/** A label in `[]`, `{}` or `||` that has brackets in it, and is not one of the shapes like `[(db)]`. */
const BARE_LABEL =
  /"[^"\n]*"|(?<=\w\[)[^[\]"(/\\\n][^[\]"\n]*(?=\])|(?<=\w\{)[^{}"\n]+(?=\})|(?<=[->=.]\s?\|)[^|"\n]+(?=\|)/g;

/** Agents often write `A[Retry (twice)]`, which Mermaid takes only with the label in quotes. */
export function withQuotedLabels(source: string): string {
  if (!/^\s*(flowchart|graph)\b/m.test(source)) return source;
  return source.replace(BARE_LABEL, (label) =>
    !label.startsWith('"') && /[()[\]{}@]/.test(label) ? `"${label}"` : label,
  );
}
