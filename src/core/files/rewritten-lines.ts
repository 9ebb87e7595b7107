import type { Lines } from '../text/lines';
import type { Span } from '../text/span';

/** What the lines that a span touches become when `replacement` takes its place. */
export function rewrittenLines(lines: Lines, span: Span, replacement: string): string[] {
  const { startLine, endLine } = lines.rangeOf(span);
  const around = lines.spanOf(startLine, endLine);
  // A selection of whole lines can take in the last line end, which is no line of its own.
  const said = span.end > around.end ? replacement.replace(/\n$/, '') : replacement;
  const written =
    lines.text.slice(around.start, span.start) + said + lines.text.slice(span.end, around.end);
  return written === '' ? [] : written.split('\n');
}
