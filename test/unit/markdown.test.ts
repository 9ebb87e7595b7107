import spec from 'commonmark-spec';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { VisibleText } from '../../src/core/markdown/find';
import { classifyLink, looksLikePath } from '../../src/core/markdown/links';
import { parseMarkdown } from '../../src/core/markdown/parse';
import { withWholeMarks } from '../../src/core/markdown/selection';
import { findTitle } from '../../src/core/markdown/title';
import { plainText, sourceOffset, walk } from '../../src/core/markdown/tree';
import { withQuotedLabels } from '../../webview/lazy/diagram-labels';
import { canonicalHtml, toHtml } from '../support/html';
import { markdownArbitrary, wordsIn } from '../support/markdown-arbitrary';

const nodesOf = (markdown) => {
  const nodes = [];
  walk(parseMarkdown(markdown).blocks, (node) => nodes.push(node));
  return nodes;
};
const runsOf = (markdown) => nodesOf(markdown).filter(({ type }) => type === 'text');

describe('CommonMark', () => {
  const examples = spec.tests.map((example) => ({
    ...example,
    markdown: example.markdown.replaceAll('→', '\t'),
    html: example.html.replaceAll('→', '\t'),
  }));

  it('renders the examples of the specification, but for the known differences', () => {
    const whitespaceInIndentedCode = [5, 6, 7, 112];
    const htmlShownAsText = [21, 31, 201, 308, 309, 344, 476, 477, 491, 494, 524, 536, 642, 643];
    const gfmAutolinks = [602, 608, 611, 612];
    const differing = examples
      .filter(({ section }) => !section.includes('HTML'))
      .filter(({ markdown, html }) => canonicalHtml(toHtml(markdown)) !== canonicalHtml(html))
      .map(({ number }) => number);
    expect(differing).toEqual(
      [...whitespaceInIndentedCode, ...htmlShownAsText, ...gfmAutolinks].sort((a, b) => a - b),
    );
  });

  it('keeps runs in source order in every example', () => {
    for (const { markdown } of examples) {
      const offsets = runsOf(markdown).flatMap(({ start, end }) => [start, end]);
      expect(offsets, markdown).toEqual(offsets.toSorted((a, b) => a - b));
    }
  });
});

describe('what plans hold', () => {
  it.each([
    ['arr[0], m[i][j] and snake_case_name', '<p>arr[0], m[i][j] and snake_case_name</p>'],
    [
      '文言は**「自前」**旨。**次**（後）',
      '<p>文言は<strong>「自前」</strong>旨。<strong>次</strong>（後）</p>',
    ],
    ['a | b in prose', '<p>a | b in prose</p>'],
    ['[app/[id]/page.tsx](x.tsx)', '<p><a href="x.tsx">app/[id]/page.tsx</a></p>'],
    ['~~a~~ ~b~ ~/c and ~5 ms or ~6', '<p><del>a</del> <del>b</del> ~/c and ~5 ms or ~6</p>'],
    ['List<string> and Vec<S>', '<p>List&lt;string> and Vec&lt;S></p>'],
    ['````\n```\nx\n```\n````', '<pre><code>```\nx\n```\n</code></pre>'],
    [
      '1. a\n   - b\n     ```sh\n     c\n     ```',
      '<ol><li>a<ul><li>b<pre><code class="language-sh">c\n</code></pre></li></ul></li></ol>',
    ],
    ['- [x] done', '<ul><li><input type="checkbox" checked="">done</li></ul>'],
    [
      '> [!warning]\n> Mind',
      '<div class="alert alert-warning" role="note"><p class="alert-title">Warning</p><p> Mind</p></div>',
    ],
    ['a[^x]', '<p>a[^x]</p>'],
    [
      '<details><summary>a</summary>\n\n*b*\n\n</details>',
      '<details><summary>a</summary><p><em>b</em></p></details>',
    ],
  ])('renders %j', (markdown, html) => expect(toHtml(markdown)).toBe(html));

  it.each(['', '  ', '\t'])('reads a table whose delimiter row ends in %j', (trailing) => {
    const rows = nodesOf(`| a | b | c |\n|:-|:-:|-:|${trailing}\n| | \`x\\|y\` |\n`).filter(
      ({ tag }) => tag === 'tr',
    );
    expect(rows.map(({ children }) => children.map((cell) => plainText([cell])))).toEqual([
      ['a', 'b', 'c'],
      ['', 'x|y', ''],
    ]);
    expect(rows[1].children.map(({ attributes }) => attributes.align)).toEqual([
      'left',
      'center',
      'right',
    ]);
  });

  it('links a footnote to its definition, which may hold several blocks', () => {
    const nodes = nodesOf('a[^n]\n\n[^n]: one\n\n    two\n[^m]: three\n');
    const notes = nodes.filter(({ attributes }) => attributes?.class === 'footnote');
    expect(notes.map((note) => plainText([note]))).toEqual(['nonetwo', 'mthree']);
    expect(nodes.find(({ tag }) => tag === 'a').attributes.href).toBe(
      `#${notes[0].attributes['data-anchor']}`,
    );
  });

  it('shows front matter, and does not take a rule for it', () => {
    const [front, heading] = parseMarkdown('---\ntitle: x\n---\n# A\n').blocks;
    expect(front).toMatchObject({
      label: 'Front matter',
      lines: [{ value: 'title: x', start: 4 }],
    });
    expect(heading).toMatchObject({ tag: 'h1', start: 17 });
    expect(toHtml('---\nProse\n\n---\n')).toBe('<hr><p>Prose</p><hr>');
    for (const body of [
      '# Plan\n\nAdd a `b` wrapper: soon.',
      '- Files: two',
      'Note: x\n\nProse.',
    ]) {
      expect(parseMarkdown(`---\n${body}\n\n---\n`).blocks[0], body).toMatchObject({ tag: 'hr' });
    }
    const yaml = '---\n# A comment\ntags: [\n  a,\n]\n"to do":\n- one\n---\n';
    expect(parseMarkdown(yaml).blocks).toMatchObject([{ label: 'Front matter' }]);
  });

  it('quotes the flowchart labels that Mermaid would refuse, and no others', () => {
    const chart = (body) => `flowchart TB\n  ${body}`;
    expect(withQuotedLabels(chart('A[Retry (twice)] -->|resume (default)| B{ok(x)?}'))).toBe(
      chart('A["Retry (twice)"] -->|"resume (default)"| B{"ok(x)?"}'),
    );
    const valid = chart('A[(db)] -->|yes| B(round) -->|no| C["a[0] (b)"] --> D[/in/]');
    expect(withQuotedLabels(valid)).toBe(valid);
  });

  it('gives repeated headings anchors of their own', () => {
    const anchors = nodesOf('# Step 1: Go!\n# Step 1: Go!').map(
      ({ attributes }) => attributes?.['data-anchor'],
    );
    expect(anchors.filter(Boolean)).toEqual(['step-1-go', 'step-1-go-1']);
  });

  it.each([
    '> '.repeat(101),
    '- '.repeat(50_000),
    Array.from({ length: 120 }, (_, depth) => `${'  '.repeat(depth)}- a\n`).join(''),
  ])('refuses nesting past the limit (%#)', (markdown) =>
    expect(() => parseMarkdown(`${markdown}x`)).toThrow('nesting limit of 100'),
  );
});

describe('the edges of the parser', () => {
  it.each([
    ['```\n```', []],
    ['```\n\n```', ['']],
    ['```\n\n\n```', ['', '']],
    ['> ```\n>\n> ```', ['']],
    ['- ```\n\n  ```', ['']],
    ['- ```\n\n\n  ```', ['', '']],
  ])('counts the empty lines of %j', (markdown, lines) =>
    expect(runsOf(markdown).map(({ value }) => value)).toEqual(lines),
  );

  it('reads every mark of a paragraph that is parsed in pieces', () => {
    const nodes = nodesOf('*a* `b` [c](d)  \n'.repeat(500));
    const counts = ['em', 'code', 'a', 'br'].map(
      (tag) => nodes.filter((node) => node.tag === tag).length,
    );
    expect(counts).toEqual([500, 500, 500, 499]);
  });

  it('keeps a long inline image whole, and a long table that starts with a bracket', () => {
    const src = `data:image/png;base64,${'A+/a'.repeat(10_000)}`;
    expect(nodesOf(`![a](${src})`).at(-1).attributes.src).toBe(src);
    const rows = nodesOf(`[a | b\n-|-\n${'c | d\n'.repeat(60)}`).filter(({ tag }) => tag === 'tr');
    expect(rows).toHaveLength(61);
  });

  it('does not fill up the short rows of a very wide table', () => {
    const table = `${'|a'.repeat(300)}\n${'|-'.repeat(300)}\n${'|b\n'.repeat(300)}`;
    expect(nodesOf(table).filter(({ tag }) => tag === 'td')).toHaveLength(300 * 50);
  });
});

describe('raw HTML', () => {
  const fragments = [
    ...[
      '<script>',
      '</script>',
      '<style>',
      '<iframe src=x>',
      '<svg onload=x>',
      '<form>',
      '<input>',
    ],
    ...[
      '<img src=x onerror=y>',
      '<a href="javascript:x" target=_top>',
      '</a>',
      '<div style="x" class=app id=app>',
    ],
    ...[
      '</div>',
      '<p OnClick=x>',
      '<details open ontoggle=x>',
      '<b',
      '>',
      '"',
      '<!--',
      '-->',
      '\n',
      '\n\n',
      'x',
      '*',
    ],
  ];

  it('lets no tag or attribute through that can act', () => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...fragments), { maxLength: 12 }), (parts) => {
        for (const { tag, attributes } of nodesOf(parts.join('')).filter(
          ({ type }) => type === 'element',
        )) {
          expect(tag).toMatch(/^(p|a|b|img|div|details|span|em|strong|hr|ul|li|blockquote)$/);
          expect(attributes.class ?? 'tight').toMatch(/^(tight|html-comment)$/);
          for (const name of Object.keys(attributes))
            expect(name).toMatch(/^(src|href|open|class|data-anchor)$/);
        }
      }),
    );
  });

  it('shows a script as text', () => {
    expect(plainText(parseMarkdown('<script>go()</script>').blocks)).toBe('<script>go()</script>');
  });
});

describe('source offsets', () => {
  it('shows every word once, and maps any part of it back to that part of the source', () => {
    fc.assert(
      fc.property(markdownArbitrary, (markdown) => {
        const mapped = runsOf(markdown).flatMap((run) =>
          wordsIn(run.value).map(({ word, index }) => {
            expect(
              sourceOffset(run, index + 2, 'end') - sourceOffset(run, index + 1, 'start'),
            ).toBe(1);
            return { word, index: sourceOffset(run, index, 'start') };
          }),
        );
        expect(mapped).toEqual(wordsIn(markdown));
      }),
    );
  });

  it('takes the whole of an entity that a selection touches', () => {
    const run = runsOf('a &#128512; b')[1];
    expect([sourceOffset(run, 1, 'start'), sourceOffset(run, 1, 'end')]).toEqual([2, 11]);
  });

  it.each([
    ['in `code` now', 'in `code', 'in `code`'],
    ['**a *b*** c', 'b*** c', '*b*** c'],
    ['see [**it**](u) now', 'see [**it', 'see [**it**](u)'],
    ['in `code` now', 'code', 'code'],
    ['in `some code` now', 'in `some', 'in `some'],
  ])('in %j, widens %j to %j', (markdown, selected, expected) => {
    const from = markdown.indexOf(selected);
    const { start, end } = withWholeMarks(parseMarkdown(markdown).blocks, {
      start: from,
      end: from + selected.length,
    });
    expect(markdown.slice(start, end)).toBe(expected);
  });

  it('finds text across marks and wrapped lines, but not across blocks or in addresses', () => {
    const markdown = 'Very **bold**\nwords [x](bold)\n\nvery\n\nbold (a+b)';
    const found = (query) =>
      new VisibleText(parseMarkdown(markdown).blocks)
        .find(query, 9)
        .map(({ start, end }) => markdown.slice(start, end));
    expect(found('very bold w')).toEqual(['Very **bold**\nw']);
    expect(found('BOLD')).toEqual(['bold', 'bold']);
    expect(found('(a+b)')).toEqual(['(a+b)']);
  });
});

describe('links', () => {
  it.each([
    ['src/a.ts#L10-L12', { type: 'file', path: 'src/a.ts', line: 10, endLine: 12 }],
    ['a.ts:7', { type: 'file', path: 'a.ts', line: 7 }],
    ['src/a.ts:7:3', { type: 'file', path: 'src/a.ts', line: 7 }],
    ['file:///C:/x/my%20p.md', { type: 'file', path: 'C:/x/my p.md' }],
    ['#Steps', { type: 'fragment', id: 'Steps' }],
    ['https://example.com/a:1', { type: 'web', url: 'https://example.com/a:1' }],
    ['java\tscript:alert(1)', { type: 'refused' }],
    ['command:workbench.action.terminal.new', { type: 'refused' }],
    ['vscode://x/y', { type: 'refused' }],
    ['\\\\host\\share\\a.png', { type: 'refused' }],
    ['file://host/share/a.png', { type: 'refused' }],
  ])('reads %s', (href, target) => expect(classifyLink(href)).toEqual(target));

  it('tells a path from other code', () => {
    const codes = ['src/a.ts:4', 'app/(x)/[id].tsx', 'npm run x.y', '1.5', 'a = b.c', '*.ts'];
    expect(codes.filter(looksLikePath)).toEqual(['src/a.ts:4', 'app/(x)/[id].tsx']);
  });
});

it.each([
  ['# **Add** `x` [now](u) #', 'Add x now'],
  ['```sh\n# not this\n```\n## Nor this\n# This', 'This'],
  ['---\n# a YAML comment\ntitle: "From YAML"\n---\ntext', 'From YAML'],
  ['Underlined\n===', 'Underlined'],
  ['no heading', undefined],
])('finds the title of %j', (markdown, title) => expect(findTitle(markdown)).toBe(title));
