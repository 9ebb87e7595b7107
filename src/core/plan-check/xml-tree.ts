import { MAX_NESTING } from '../limits';
import type { Span } from '../text/span';

export interface XmlElement {
  name: string;
  start: number;
  /** The span of each attribute's value. */
  attributes: Map<string, Span>;
  children: XmlElement[];
  /** The stretches of text that are directly inside it. */
  texts: Span[];
}

const TAG = /<(\/?)([a-z][\w-]{0,40})(?=[\s/>])([^<>]{0,1000})>/gi;
const ATTRIBUTE = /\s([\w-]{1,40}) ?= ?(?:"([^"]*)"|'([^']*)')/g;

/** The elements in a text that is mostly not XML. A tag that is never closed is taken as text. */
export function readXml(source: string, isIgnored: (offset: number) => boolean): XmlElement[] {
  const top: XmlElement[] = [];
  const open: XmlElement[] = [];
  const add = (element: XmlElement): void => void (open.at(-1)?.children ?? top).push(element);
  const abandon = (): void => open.pop()?.children.forEach(add);
  let at = 0;
  for (const match of source.matchAll(TAG)) {
    if (isIgnored(match.index)) continue;
    const [whole, slash, given = '', rest = ''] = match;
    const name = given.toLowerCase().replaceAll('-', '_');
    open.at(-1)?.texts.push({ start: at, end: match.index });
    at = match.index + whole.length;
    if (slash) {
      const depth = open.findLastIndex((element) => element.name === name);
      if (depth < 0) continue;
      while (open.length > depth + 1) abandon();
      open.splice(depth).forEach(add);
    } else {
      const attributes = readAttributes(rest, at - rest.length - 1);
      const element: XmlElement = { name, start: match.index, attributes, children: [], texts: [] };
      if (rest.endsWith('/')) add(element);
      else if (open.length < MAX_NESTING) open.push(element);
    }
  }
  while (open.length > 0) abandon();
  return top;
}

function readAttributes(text: string, offset: number): Map<string, Span> {
  const attributes = new Map<string, Span>();
  for (const { 0: whole, 1: name = '', 2: double, 3: single, index } of text.matchAll(ATTRIBUTE)) {
    const end = offset + index + whole.length - 1;
    attributes.set(name.toLowerCase(), { start: end - (double ?? single ?? '').length, end });
  }
  return attributes;
}
