import { parseFragment } from 'parse5';
import { parseMarkdown } from '../../src/core/markdown/parse';

const escape = (text) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

function serialise(node, inTightList = false) {
  if (node.type === 'text') return escape(node.value);
  if (node.type === 'code') {
    const language = node.language ? ` class="language-${escape(node.language)}"` : '';
    const text = node.lines.map((line) => `${escape(line.value)}\n`).join('');
    return `<pre><code${language}>${text}</code></pre>`;
  }
  const tight = node.attributes.class === 'tight';
  const inner = node.children
    .map((child) => serialise(child, tight || (inTightList && node.tag === 'li')))
    .join('');
  if (node.tag === 'p' && inTightList) return inner;
  const attributes = Object.entries(node.attributes)
    .filter(([name]) => name !== 'data-anchor' && !(name === 'class' && tight))
    .map(([name, value]) => ` ${name}="${escape(value)}"`)
    .join('');
  const isVoid = ['br', 'hr', 'img', 'input'].includes(node.tag);
  return `<${node.tag}${attributes}>${isVoid ? '' : `${inner}</${node.tag}>`}`;
}

/** The tree as HTML in the style of the CommonMark specification. */
export const toHtml = (markdown) =>
  parseMarkdown(markdown)
    .blocks.map((block) => serialise(block))
    .join('');

/** HTML with the differences that a browser would not show taken out. */
export function canonicalHtml(html) {
  const decoded = (value) => {
    try {
      return decodeURI(value);
    } catch {
      return value;
    }
  };
  const write = (node, inPre) => {
    if (node.nodeName === '#text') {
      return inPre ? JSON.stringify(node.value) : escape(node.value).replace(/[ \t\n]+/g, ' ');
    }
    const attributes = (node.attrs ?? []).map(({ name, value }) => ` ${name}=${decoded(value)}`);
    const children = (node.childNodes ?? []).map((child) =>
      write(child, inPre || node.nodeName === 'pre'),
    );
    return `<${node.nodeName}${attributes.sort().join('')}>${children.join('')}</${node.nodeName}>`;
  };
  return write(parseFragment(html), false).replace(
    / ?(<\/?(?:p|li|ul|ol|h\d|hr|br|pre|blockquote|#document-fragment)\b[^>]*>) ?/g,
    '$1',
  );
}
