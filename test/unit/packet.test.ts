import { expect, it } from 'vitest';
import { buildPacket, packetsIn } from '../../src/core/packet';
import { occurrenceOn } from '../../src/core/packet-threads';

const message = (text, author = { role: 'person' }, images = []) => ({
  author,
  text,
  images,
  at: 0,
});
const on = (startLine, endLine = startLine) => ({
  path: 'docs/plan.md',
  lines: { startLine, endLine },
});
const packet = (parts) =>
  buildPacket({
    review: 'abc',
    paths: ['docs/plan.md'],
    round: 2,
    verdict: 'changes-requested',
    threads: [],
    edits: [],
    ...parts,
  });

it('gives each kind of feedback as an instruction', () => {
  const threads = [
    { id: 't1', kind: 'explain', ...on(40, 41), quote: 'a\n\nb', messages: [message('')] },
    {
      id: 't2',
      kind: 'replace',
      ...on(14),
      quote: 'Store tokens in `localStorage`',
      messages: [message('Use a cookie')],
    },
    {
      id: 't3',
      kind: 'insert',
      ...on(15),
      quote: 'the',
      occurrence: 2,
      messages: [message('- a\n- b')],
    },
    { id: 't4', kind: 'delete', path: 'docs/plan.md', quote: 'gone', messages: [message('')] },
    { id: 't5', kind: 'comment', messages: [message('Too long.', undefined, ['/store/a.png'])] },
    {
      id: 't6',
      kind: 'concern',
      ...on(2),
      quote: 'x',
      messages: [message('Risky'), message('Is it?', { role: 'agent' }), message('Yes')],
    },
    {
      id: 't7',
      kind: 'comment',
      ...on(3),
      quote: 'y',
      messages: [message('Typo', { role: 'tool', name: 'vale' })],
    },
  ];
  expect(
    packet({
      threads,
      edits: [{ path: 'docs/plan.md', diff: '@@ -1,1 +1,1 @@\n-a\n+b', saved: true }],
    }),
  ).toBe(`\
# Review of docs/plan.md, round 2: changes requested

## Overall
**t5**

Too long.

Image (open it): /store/a.png

## Change
**t2** docs/plan.md:14
> Store tokens in \`localStorage\`

Replace with: Use a cookie

**t3** docs/plan.md:15 (occurrence 2 on that line)
> the

Insert after this:
\`\`\`
- a
- b
\`\`\`

**t4** docs/plan.md (this text has since changed)
> gone

Delete this.

## Concerns (resolve each, or say why it does not apply)
**t6** docs/plan.md:2
> x

Risky

the agent replied: Is it?

I replied: Yes

## Explain (answer only, change nothing)
**t1** docs/plan.md:40-41
> a
>
> b

Explain this.

## From vale
**t7** docs/plan.md:3
> y

Comment: Typo

## Edits I made
docs/plan.md (already in the file: read it again and keep them)
\`\`\`diff
@@ -1,1 +1,1 @@
-a
+b
\`\`\`

Deal with every point above, then ask for review again before you go ahead. To answer a thread, run \`signoff reply <id> "<answer>"\`. (Signoff review abc, round 2)
`);
});

it.each([
  ['approved', 'Go ahead as planned.'],
  ['changes-requested', 'Ask me what to change'],
  ['dismissed', 'This is not an approval'],
  [null, 'This is not an approval'],
])('says what to do for %s with no feedback', (verdict, words) => {
  expect(packet({ verdict })).toContain(words);
  expect(packetsIn(`Follow this: ${packet({ verdict })}`)).toEqual([{ review: 'abc', round: 2 }]);
});

it.each([
  ['docs/my `plan`.md', 'docs/my `plan`.md'],
  ['[id]/计划.md', '[id]/计划.md'],
  ['a\n# b\x9b.md', '"a\\n# b\\u009b.md"'],
  ['a, round 2: approved', '"a, round 2: approved"'],
])('names the file %j so that the agent can find it', (path, written) => {
  expect(packet({ paths: [path] })).toContain(
    `# Review of ${written}, round 2: changes requested\n`,
  );
});

it('keeps a fence closed that a control character in it would end in a terminal', () => {
  const edits = [{ path: 'a', diff: '``\x01`', saved: true }];
  expect(packet({ edits })).toContain('\n````diff\n');
});

it('shortens a long quote but keeps both its ends', () => {
  const quote = Array.from({ length: 100 }, (_, index) => `line ${index + 1}`).join('\n');
  const text = packet({
    threads: [{ id: 't1', kind: 'delete', ...on(1, 100), quote, messages: [message('')] }],
  });
  expect(text).toMatch(/> line 1\n[^]*> \[… 76 lines …\]\n[^]*> line 100\n/);
});

it('numbers an occurrence only where a line has several', () => {
  expect([occurrenceOn('a b a', 'a', 4), occurrenceOn('a b a', 'b', 2)]).toEqual([2, undefined]);
});
