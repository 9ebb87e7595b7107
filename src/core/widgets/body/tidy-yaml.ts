/** What a web page, a word processor or an input method leaves where a space was meant. */
const ODD_SPACE = /[\u00a0\u2002-\u200a\u202f\u3000]/g;
const INDENT = /^\s*/;
/** The dashes and the key, which give a line its place. */
const LEAD = /^(?:-\s+){0,8}(?:[\p{L}\p{N}_-]+:\s)?/u;
const OPENS_BLOCK = /(?:^|[:-]\s)\s?[|>][-+\d]{0,2}$/;

/** With plain spaces wherever YAML needs them. Below a `|`, what follows the indentation is kept. */
export function tidiedYaml(source: string): string {
  if (!source.includes('\t') && source.search(ODD_SPACE) < 0) return source;
  // Tabs are an error as indentation, and among no spaces they can mean only one thing.
  const hasSpaceIndent = /^ /m.test(source);
  const spaced = (text: string): string => text.replace(ODD_SPACE, ' ');
  const indented = (indent: string): string =>
    hasSpaceIndent ? spaced(indent) : spaced(indent).replaceAll('\t', '  ');
  let block: { indent?: string; parent: number } | undefined;
  const tidied = (line: string): string => {
    const indent = INDENT.exec(line)?.[0] ?? '';
    const rest = line.slice(indent.length);
    if (block && rest && indented(indent).length > block.parent) {
      block.indent ??= indent;
      if (line.startsWith(block.indent))
        return indented(block.indent) + line.slice(block.indent.length);
    }
    if (!rest) return spaced(line);
    const words = rest.trimEnd();
    const lead = LEAD.exec(words)?.[0] ?? '';
    block = OPENS_BLOCK.test(words) ? { parent: indented(indent).length } : undefined;
    const value = words.slice(lead.length);
    // Within brackets too, a key ends only at a plain space.
    const fields = /^[[{]/.test(value) ? value.replace(/[,:{[]\s|\s[\]}]/g, spaced) : value;
    return indented(indent) + spaced(lead) + fields;
  };
  return source.split('\n').map(tidied).join('\n');
}
