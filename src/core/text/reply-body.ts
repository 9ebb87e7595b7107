const MOST_FENCES = 4;

/** What a model was asked for, without the sentences and the fence that it tends to put around it. */
export function bodyIn(reply: string, format: 'json' | 'yaml', depth = 1): string {
  const text = reply.replace(/\r\n?/g, '\n').trim();
  if (format === 'json' && text.startsWith('{') && text.endsWith('}')) return text;
  const opening = /^(`{3,}(?!`)|~{3,}(?!~)).*\n/m.exec(text);
  const end = opening ? text.lastIndexOf(`\n${opening[1]}`) : -1;
  const inner =
    opening && end >= opening.index
      ? text.slice(opening.index + opening[0].length, end)
      : undefined;
  if (format === 'yaml')
    return inner === undefined || depth > MOST_FENCES ? text : bodyIn(inner, format, depth + 1);
  const body = inner?.includes('{') ? inner : text;
  return body.slice(Math.max(0, body.indexOf('{')), body.lastIndexOf('}') + 1) || body;
}
