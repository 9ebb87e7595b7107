import { Lines } from '../text/lines';
import type { Span } from '../text/span';

/** Something to critique: passages of one file as it is at one moment. */
export interface Material {
  file: string;
  path: string;
  text: string;
  passages: Span[];
  /** Of a changed file: its new lines, and the old ones that stood before a line. */
  change?: { added: ReadonlySet<number>; removedBefore: ReadonlyMap<number, string[]> };
}

/** As much as a model is shown at once. */
export interface Part {
  /** The lines, each with its number. */
  listing: string;
  shown: { material: Material; span: Span }[];
}

interface Row {
  text: string;
  span?: Span;
}

/** A line that is longer than a part goes over several rows. */
function rowsOf(material: Material, most: number): Row[] {
  const lines = new Lines(material.text);
  const { added, removedBefore } = material.change ?? {};
  const step = Math.floor(most / 2);
  const pieces = (length: number): number[] =>
    Array.from({ length: Math.max(1, Math.ceil(length / step)) }, (_, index) => index * step);
  const removed = (line: number): Row[] =>
    (removedBefore?.get(line) ?? []).flatMap((text) =>
      pieces(text.length).map((from) => ({ text: `-| ${text.slice(from, from + step)}` })),
    );
  return material.passages.flatMap((passage, index) => {
    const { startLine, endLine } = lines.rangeOf(passage);
    const rows: Row[] = index > 0 ? [{ text: '…' }] : [];
    for (let line = startLine; line <= endLine; line++) {
      const whole = lines.spanOf(line);
      const [start, end] = [Math.max(whole.start, passage.start), Math.min(whole.end, passage.end)];
      for (const row of removed(line)) rows.push(row);
      for (const from of pieces(end - start)) {
        const span = { start: start + from, end: Math.min(end, start + from + step) };
        rows.push({
          text: `${line}${added?.has(line) ? '+' : ''}| ${material.text.slice(span.start, span.end)}`,
          span,
        });
      }
    }
    return endLine === lines.count ? rows.concat(removed(endLine + 1)) : rows;
  });
}

/** All of the materials, in parts of at most `most` characters that end at a blank line where one is near. */
export function splitIntoParts(materials: readonly Material[], most: number): Part[] {
  const parts: { rows: string[]; size: number; shown: Part['shown'] }[] = [];
  for (const material of materials) {
    const heading = `File: ${material.path}`;
    let open: (typeof parts)[number] | undefined;
    let wasBlank = false;
    for (const { text, span } of rowsOf(material, most - heading.length)) {
      let part = parts.at(-1);
      const needed = text.length + 1 + (open ? 0 : heading.length + 1);
      if (!part || part.size + needed > most || (wasBlank && part.size > 0.85 * most))
        parts.push((part = { rows: [], size: 0, shown: [] }));
      for (const row of part === open ? [text] : [heading, text]) {
        part.rows.push(row);
        part.size += row.length + 1;
      }
      open = part;
      wasBlank = span !== undefined && span.start === span.end;
      const last = part.shown.at(-1);
      if (span && last?.material === material && span.start <= last.span.end + 1)
        last.span.end = span.end;
      else if (span) part.shown.push({ material, span: { ...span } });
    }
  }
  return parts.map(({ rows, shown }) => ({ listing: rows.join('\n'), shown }));
}
