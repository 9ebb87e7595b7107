import type { Nodes } from 'hast';
import dart from 'highlight.js/lib/languages/dart';
import dockerfile from 'highlight.js/lib/languages/dockerfile';
import elixir from 'highlight.js/lib/languages/elixir';
import http from 'highlight.js/lib/languages/http';
import powershell from 'highlight.js/lib/languages/powershell';
import protobuf from 'highlight.js/lib/languages/protobuf';
import scala from 'highlight.js/lib/languages/scala';
import { common, createLowlight } from 'lowlight';

export interface Token {
  text: string;
  /** highlight.js's class names, or '' for plain text. */
  scope: string;
}

const lowlight = createLowlight({
  ...common,
  dart,
  dockerfile,
  elixir,
  http,
  powershell,
  protobuf,
  scala,
});
lowlight.registerAlias({
  json: ['json5', 'jsonl'],
  xml: ['vue', 'svelte'],
  markdown: ['mdx', 'mdc'],
  ini: ['env'],
});

/** The tokens of each line, which together are exactly its text. `undefined` for an unknown language. */
export function highlight(code: string, language: string): Token[][] | undefined {
  if (!lowlight.registered(language)) return undefined;
  const lines: Token[][] = [[]];
  const visit = (node: Nodes, scope: string): void => {
    if (node.type === 'text') {
      node.value.split('\n').forEach((text, index) => {
        if (index > 0) lines.push([]);
        if (text) lines.at(-1)?.push({ text, scope });
      });
    } else if ('children' in node) {
      const own = node.type === 'element' ? node.properties.className : undefined;
      for (const child of node.children) visit(child, Array.isArray(own) ? own.join(' ') : scope);
    }
  };
  visit(lowlight.highlight(language, code), '');
  return lines;
}
