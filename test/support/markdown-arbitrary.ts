import fc from 'fast-check';

/*
 * Markdown in which every word is a "W", a number and an "x", and no two are the same. So a test
 * knows where a word is in the source by searching for it, without asking the code under test.
 */

const INLINES = [
  '@',
  '@ @',
  '*@*',
  '**@ @**',
  '_@_ **@ *@***',
  '~~@~~',
  '`@`',
  '`` @`@ ``',
  '[@](https://example.com/a_b "title")',
  '[@ `@`][ref]',
  '@[0]',
  '@_@',
  '@ &amp; @',
  '&#128512;@',
  '\\*@\\*',
  '🙂 @ 漢字',
  '<kbd>@</kbd>',
  '<@>',
  '@[^n]',
];

const inline = fc
  .array(fc.constantFrom(...INLINES), { minLength: 1, maxLength: 3 })
  .map((parts) => `@ ${parts.join(' ')}`);
const prefixed = (text, first, rest) => first + text.replaceAll('\n', `\n${rest}`);

const { block } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    inline,
    fc
      .tuple(inline, fc.constantFrom('\n', '  \n', '\\\n', '\n  '), inline)
      .map((parts) => parts.join('')),
    inline.map((text) => `## ${text} ##`),
    inline.map((text) => `${text}\n===`),
    fc
      .tuple(inline, inline)
      .map(([a, b]) => `| ${a} | @ |\n|:--|--:|\n| | ${b} |\n| \`@\\|@\` | @ |`),
    fc.constantFrom(
      '```ts\nconst @ = "@"; // @\n\n\t@(@)\n```',
      '````md\n```\n@\n```\n````',
      '@\n\n    @ @\n      @',
      '<details open>\n<summary>@ &lt; @</summary>\n\n@\n\n</details>',
      '<step>\n  @\n</step>',
      '<!-- @ -->',
    ),
  ),
  nested: fc
    .tuple(
      fc.constantFrom(
        ['> ', '> '],
        ['- ', '  '],
        ['1. ', '   '],
        ['- [x] ', '  '],
        ['> [!NOTE]\n> ', '> '],
      ),
      inline,
      tie('block'),
    )
    .map(([[first, rest], lead, inner]) => prefixed(`${lead}\n\n${inner}`, first, rest)),
  block: fc.oneof({ maxDepth: 3 }, tie('leaf'), tie('nested')),
}));

export const markdownArbitrary = fc
  .tuple(
    fc.constantFrom('', '---\ntitle: @\n---\n'),
    fc.array(block, { minLength: 1, maxLength: 6 }),
  )
  .map(([frontMatter, blocks]) => {
    let count = 0;
    const text = `${frontMatter}${blocks.join('\n\n')}\n\n[ref]: /target\n\n[^n]: @\n`;
    return text.replaceAll('@', () => `W${++count}x`);
  });

export const wordsIn = (text) =>
  [...text.matchAll(/W\d+x/g)].map(({ 0: word, index }) => ({ word, index }));
