import { structuredPatch } from 'diff';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pullRequestAt, remoteRepository } from '../../src/core/pull-requests/addresses';
import { splitSuggestion, suggestionBlock } from '../../src/core/pull-requests/fences';
import { readPatch } from '../../src/core/pull-requests/patch';
import { DiffText } from '../../src/core/pull-requests/placing';
import { Lines } from '../../src/core/text/lines';

const textOf = (lines) => lines.map((line) => `${line}\n`).join('');
const steps = fc.array(
  fc.constantFrom('keep', 'keep', 'keep', 'keep', 'keep', 'drop', 'add', 'change'),
  {
    minLength: 30,
    maxLength: 30,
  },
);

function edited(lines, how, tag) {
  return lines.flatMap((line, at) => {
    const added = `const ${tag}${at} = make(${at});`;
    return { keep: [line], drop: [], add: [line, added], change: [`${line} // ${tag}`] }[
      how[at] ?? 'keep'
    ];
  });
}

it('finds local lines in the diff exactly when one hunk has the same lines', () => {
  const base = Array.from({ length: 30 }, (_, at) => `const value${at} = make(${at});`);
  const inputs = [steps, steps, fc.nat(), fc.nat(2), fc.boolean(), fc.boolean()];
  fc.assert(
    fc.property(...inputs, (pushed, unpushed, start, more, isLeft, isWhole) => {
      const head = edited(base, pushed, 'pushed');
      const [side, there] = isLeft ? ['LEFT', base] : ['RIGHT', head];
      const local = edited(there, unpushed, 'local');
      const { hunks } = structuredPatch('', '', textOf(base), textOf(head), '', '', { context: 3 });
      const patch = hunks.flatMap((hunk) => [
        `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
        ...hunk.lines,
      ]);
      const at = start % local.length;
      const picked = local.slice(at, at + more + 1);
      const lines = new Lines(textOf(local));
      const text = new DiffText(
        readPatch(patch.join('\n')),
        side,
        isWhole ? textOf(there) : undefined,
      );
      const found = text.find({ lines, ...lines.spanOf(at + 1, at + picked.length) });

      const startLine = there.indexOf(picked[0]) + 1;
      const endLine = startLine + picked.length - 1;
      const isShown = hunks.some((hunk) => {
        const [first, count] = isLeft
          ? [hunk.oldStart, hunk.oldLines]
          : [hunk.newStart, hunk.newLines];
        return startLine >= first && endLine < first + count;
      });
      const belongs =
        picked.every((line, index) => there[startLine - 1 + index] === line) &&
        isShown &&
        (!isLeft || picked.some((line) => !head.includes(line)));
      expect(found).toEqual(belongs ? { side, startLine, endLine } : expect.any(String));
    }),
  );
});

it('does not take a line outside the diff for its twin inside', () => {
  const whole = textOf(['start();', 'close();', ...'abcdefgh', 'open();', 'close();']);
  const hunks = readPatch('@@ -10,1 +10,3 @@\n h\n+open();\n+close();');
  const lines = new Lines(whole);
  for (const text of [whole, undefined].map((known) => new DiffText(hunks, 'RIGHT', known))) {
    expect(text.find({ lines, ...lines.spanOf(2) })).toBe('not in the diff');
    expect(text.find({ lines, ...lines.spanOf(12) })).toMatchObject({ startLine: 12 });
  }
});

it('reads back any suggestion that it writes, and takes nothing else for one', () => {
  const line = fc.constantFrom('', '  code();', '```', '````suggestion', '~~~', '\tx ');
  fc.assert(
    fc.property(fc.array(line, { maxLength: 5 }), (lines) => {
      const isOneEmptyLine = lines.length === 1 && lines[0] === '';
      expect(splitSuggestion(`Try:\n${suggestionBlock(lines)}`)).toEqual(
        isOneEmptyLine ? undefined : { suggestion: lines.join('\n'), words: 'Try:' },
      );
    }),
  );
  const block = suggestionBlock(['a']);
  for (const body of [`${block}\n${block}`, `~~~\n${block}\n~~~`, block.replace(/^/gm, '> ')])
    expect(splitSuggestion(body)).toBeUndefined();
});

it.each([
  ['git@github.com:acme/shop.git', 'github.com', 'acme/shop'],
  ['github.com-work:acme/shop', 'github.com', 'acme/shop'],
  ['ssh://git@ssh.github.com:443/acme/shop.git', 'github.com', 'acme/shop'],
  ['https://user:secret@GitHub.com/acme/shop.git/', 'github.com', 'acme/shop'],
  ['git@github.com.example.test:acme/shop', 'github.com.example.test', 'acme/shop'],
  ['https://git.example.test:8443/acme/web/shop.git', 'git.example.test:8443', 'acme/web/shop'],
  ['git@ssh.dev.azure.com:v3/acme/Web%20Shop/shop', 'dev.azure.com', 'acme/Web Shop/shop'],
  ['https://acme.visualstudio.com/DefaultCollection/_git/shop', 'dev.azure.com', 'acme/shop/shop'],
  ['/srv/git/shop.git'],
  ['C:/git/acme/shop'],
  ['file:///srv/git/shop.git'],
  ['https://github.com/acme/..%2F..%2Fuser'],
])('reads the remote %s', (address, host?, path?) => {
  expect(remoteRepository(address)).toEqual(host && { host, path });
});

it.each([
  ['https://github.com/acme/shop/pull/7/files', 'github', 'github.com'],
  ['https://github.com@example.test/acme/shop/pull/7', 'github', 'example.test'],
  ['https://gitlab.com/acme/web/shop/-/merge_requests/7', 'gitlab', 'gitlab.com'],
  ['https://dev.azure.com/acme/web/_git/shop/pullrequest/7', 'azure-devops', 'dev.azure.com'],
  ['https://github.com/acme/shop/issues/7'],
])('reads the page %s', (address, provider?, host?) => {
  expect(pullRequestAt(address)).toEqual(
    provider && expect.objectContaining({ provider, host, number: 7 }),
  );
});
