/** What a model was asked for, without the sentences and the fence that it tends to put around it. */
export function bodyIn(reply: string, format: 'json' | 'yaml'): string {
  const text = reply.replace(/\r\n?/g, '\n').trim();
  if (format === 'json' && text.startsWith('{') && text.endsWith('}')) return text;
  const opening = /^(`{3,}|~{3,}).*\n/m.exec(text);
  const end = opening ? text.lastIndexOf(`\n${opening[1]}`) : -1;
  const inner =
    opening && end >= opening.index
      ? text.slice(opening.index + opening[0].length, end)
      : undefined;
  if (format === 'yaml') return inner === undefined ? text : bodyIn(inner, format);
  const body = inner?.includes('{') ? inner : text;
  return body.slice(Math.max(0, body.indexOf('{')), body.lastIndexOf('}') + 1) || body;
}
