import fc from 'fast-check';
import { parse } from 'parse5';
import { expect, it } from 'vitest';
import { exportReview } from '../../src/app/export/export';
import { readCopy } from '../../src/app/export/import';
import { addToolComments } from '../../src/app/tool-comments';
import { THREAD_KINDS } from '../../src/core/events';
import { parseMarkdown } from '../../src/core/markdown/parse';
import { plainText } from '../../src/core/markdown/tree';
import { buildPacket, packetsIn } from '../../src/core/packet';
import { withoutControls } from '../../src/core/text/words';
import { hostileText, TERMINAL_CONTROL } from '../support/hostile-text';
import { runs } from '../support/runs';
import { useSandbox } from '../support/use-sandbox';

const name = hostileText.filter(Boolean);
const headingsOf = (markdown) =>
  parseMarkdown(markdown)
    .blocks.map(({ tag = '' }) => tag)
    .filter((tag) => /^h\d/.test(tag));

it("cannot leave its place in a packet, or forge a heading, a verdict or the person's reply", () => {
  const parts = fc.record({
    quote: hostileText,
    text: hostileText,
    path: name,
    source: name,
    kind: fc.constantFrom(...THREAD_KINDS),
    role: fc.constantFrom('person', 'tool'),
  });
  fc.assert(
    fc.property(parts, ({ quote, text, path, source, kind, role }) => {
      const messages = [role, 'agent', 'colleague'].map((each) => ({
        author: { role: each, name: source },
        text,
        images: [],
        at: 0,
      }));
      const packet = buildPacket({
        review: 'abc',
        paths: [path],
        round: 2,
        verdict: 'changes-requested',
        threads: [{ id: 't1', kind, path, quote, messages }],
        answers: [{ title: source, path, points: [text] }],
        reverts: [{ what: 'renamed', path, restoredPath: path }],
        edits: [{ path, diff: quote, saved: true }],
      });
      // A hook hands it over as it is, and a terminal gets it without control characters.
      for (const received of [packet, withoutControls(packet)]) {
        const { blocks } = parseMarkdown(received);
        expect(headingsOf(received)).toEqual(['h1', 'h2', 'h2', 'h3', 'h2', 'h2']);
        expect(plainText(blocks.slice(-1))).toMatch(/^Deal with every point/);
        expect(packetsIn(received)).toEqual([{ review: 'abc', round: 2 }]);
        const title = received.split('\n')[0].replace(/(?<=^# Review of )"(?:\\.|[^"\\])*"/, '');
        expect(title.match(/, round \d: \w+/g)).toEqual([', round 2: changes']);
        expect(received).not.toMatch(/^I replied/m);
      }
    }),
    runs(1.5),
  );
});

function elementsIn(node) {
  return (node.childNodes ?? []).flatMap((child) =>
    child.tagName ? [child, ...elementsIn(child)] : [],
  );
}

it('stays text in every export', async () => {
  const assets = { 'offline.js': '', 'theme.css': '', 'main.css': '' };
  const sandbox = useSandbox(assets);
  let count = 0;
  await fc.assert(
    fc.asyncProperty(hostileText, hostileText, name, async (body, words, source) => {
      const legal = process.platform === 'win32' ? /[^\w `#~]/g : /\//g;
      const file = `${source.replace(legal, '')}${++count}.md`;
      const [plan, text] = [`# Plan ${body}\n\n${body}`, `x${words}`];
      sandbox.write(file, `${plan}${' '.repeat(200)}\n`);
      const { store, workspace: cwd } = sandbox;
      const items = [{ file, line: 1, text, source }];
      addToolComments(store, { items, cwd, defaultSource: '', isBatch: false });
      const exported = async (format) => {
        const result = await exportReview(store, {
          target: file,
          cwd,
          format,
          assets: cwd,
          mayRunGit: false,
        });
        expect(result.text).not.toMatch(TERMINAL_CONTROL);
        return result.text;
      };
      const stored = text.replace(/\r\n?/g, '\n');

      const page = await exported('html');
      expect(
        elementsIn(parse(page))
          .map(({ tagName }) => tagName)
          .join(' '),
      ).toMatch(/^html head (meta )+title meta link style body div p script script script$/);
      expect(readCopy(page, 'It').view.threads[0].messages[0].text).toBe(stored);

      for (const { tagName, attrs } of elementsIn(parse(await exported('email')))) {
        expect(tagName).not.toMatch(/^(script|img|a)$/);
        for (const attribute of attrs) expect(attribute.name).not.toMatch(/^on/);
      }

      const { blocks, headings } = parseMarkdown(await exported('markdown'));
      expect(headings.slice(-2).map((heading) => heading.text.slice(0, 8))).toEqual([
        'Comments',
        'Comment ',
      ]);
      const said = blocks.at(-1);
      expect(JSON.stringify(said)).not.toMatch(/"tag":"(?!(p|strong|br)")/);
      expect(plainText([said]).replace(/\s/g, '')).toContain(
        withoutControls(stored).replace(/\s/g, ''),
      );

      expect(JSON.parse(await exported('json')).threads).toMatchObject([{ file, text: stored }]);
      expect(JSON.parse(await exported('crit')).files[file].comments).toMatchObject([
        { body: stored },
      ]);
    }),
    runs(0.08),
  );
});
