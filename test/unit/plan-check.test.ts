import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { linkedFile } from '../../src/app/links';
import { checkPlan } from '../../src/app/plan-check';
import { planCheckSchema } from '../../src/core/plan-check/result';

const sandbox = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'plan-check-')));
const root = path.join(sandbox, 'shop');
const origin = { file: path.join(root, 'docs/plan.md'), roots: [root] };
for (const [name, content] of Object.entries({
  'shop/src/cart.ts': 'a\nb\nc\n',
  'shop/src/cafe\u0301.ts': 'a\n',
  'shop/src/logo.png': '\0\n',
  'shop/packages/api/lib/index.ts': 'a\n',
  'outside/notes.ts': 'a\n',
})) {
  fs.mkdirSync(path.dirname(path.join(sandbox, name)), { recursive: true });
  fs.writeFileSync(path.join(sandbox, name), content);
}
fs.symlinkSync(path.join(sandbox, 'outside'), path.join(root, 'linked'), 'junction');
afterAll(() => fs.rmSync(sandbox, { recursive: true }));

const check = (text: string) => checkPlan(origin, text);
const actions = async (text: string) =>
  (await check(text)).files.map(({ action, path }) => `${action} ${path}`).join(', ');
const kinds = async (text: string) => (await check(text)).hints.map(({ kind }) => kind).join(', ');

describe('the files of a plan', () => {
  it.each([
    ['Add `a/x.ts`.', 'create a/x.ts'],
    ['Add a test to `a/x.ts`.', 'modify a/x.ts'],
    ['Remove the flag from a/x.ts.', 'modify a/x.ts'],
    ['Do not touch `a/x.ts`.', 'refer a/x.ts'],
    ['In `a/x.ts`, add a flag.', 'modify a/x.ts'],
    ['Delete `a/x.ts` and `a/y.ts`.', 'delete a/x.ts, delete a/y.ts'],
    ['Rename `a/x.ts` to `a/y.ts`.', 'delete a/x.ts, create a/y.ts'],
    ['Create `a/x.ts`, based on `a/y.ts`.', 'create a/x.ts, refer a/y.ts'],
    ['Add `a/x.ts` to `.gitignore`.', 'refer a/x.ts, modify .gitignore'],
    ['Create `a/x.ts`. Then update `x.ts`.', 'create a/x.ts'],
    ['Edit pkg/__init__.py now.', 'modify pkg/__init__.py'],
    ['Create\u00a0`a/x.ts`.\u00a0Delete\ta/y.ts', 'create a/x.ts, delete a/y.ts'],
    ['##\u00a0FILES\u00a0TO MODIFY\n-\u3000a/X.TS', 'modify a/X.TS'],
    [
      'Edit a/план/x.ts and a/donne\u0301es/y.ts',
      'modify a/план/x.ts, modify a/donne\u0301es/y.ts',
    ],
    ['`a/x.ts`를 생성한다'.normalize('NFD'), 'create a/x.ts'],
    ['修改 `a/x.ts：10`', 'modify a/x.ts'],
    [
      '## Files to modify\n- `a/x.ts`: like `a/y.ts`\n- `a/z.ts` (new)',
      'modify a/x.ts, refer a/y.ts, create a/z.ts',
    ],
    ['**New files:**\n- a/x.ts', 'create a/x.ts'],
    ['## Create the parser\n- `a/x.ts`', 'refer a/x.ts'],
    ['| File | Action |\n|-|-|\n| a/x.ts | Delete |', 'delete a/x.ts'],
    ['| New | Modified |\n|-|-|\n| a/x.ts | a/y.ts |', 'create a/x.ts, modify a/y.ts'],
    ['创建 `a/x.ts`。更新 `a/y.ts`', 'create a/x.ts, modify a/y.ts'],
    ['`a/x.ts` を削除する。`a/y.ts` に型を追加する', 'delete a/x.ts, modify a/y.ts'],
    ['`a/x.ts`를 생성한다', 'create a/x.ts'],
    ['<step><action>create</action><file>a/x.ts</file></step>', 'create a/x.ts'],
    ['```xml\n<step action="delete" path="a/x.ts"/>\n```', 'delete a/x.ts'],
    ['<task>\n<files>\n  a/x.ts\n  a/y.ts\n</files>\n</task>', 'modify a/x.ts, modify a/y.ts'],
    ['```xml\n<appender><file>a/x.txt</file></appender>\n```', ''],
    ['```sh\nDelete a/x.ts\n```', ''],
  ])('%j', async (text, expected) => expect(await actions(text)).toBe(expected));

  it.each(
    `https://a.dev/x.js example.com/x.html /api/users /api/users.json @scope/pkg lodash/fp Node.js
    React/Next.js obj.method res.json and/or I/O v1.2.3 2025/01/02 feature/login application/json
    src/**/*.ts src/<name>.ts src/{a,b}/x.ts docs/YYYY-MM-DD.md $HOME/x.ts`.split(/\s+/),
  )('%s is not a path', async (word) => {
    expect(await check(`Update \`${word}\`. Update ${word}.`)).toEqual({ files: [], hints: [] });
  });

  it('finds a file whose accents the disk stores in another way', async () => {
    expect(await check('Edit `src/caf\u00e9.ts`.')).toMatchObject({
      files: [{ href: 'src/cafe\u0301.ts' }],
      hints: [],
    });
  });

  it.each([
    ['Kontext', 'Dateien', 'Prüfung'],
    ['Контекст', 'Файлы', 'Проверка'],
    ['배경', '파일', '검증'].map((name) => name.normalize('NFD')),
  ])('knows the sections %s, %s and %s', async (...names) => {
    const sections = names.map((name) => `## ${name}\n\n${'Words. '.repeat(20)}\n`);
    expect(await kinds(`# Plan\n${sections.join('')}`)).toBe('');
  });

  it('links to the file and its lines', async () => {
    const { files } = await check('Edit `src/cart.ts` (lines 2-3) and `lib/index.ts`.');
    expect(files.map(({ href }) => linkedFile(origin, href ?? ''))).toEqual([
      { file: path.join(root, 'src/cart.ts'), line: 2, endLine: 3 },
      { file: path.join(root, 'packages/api/lib/index.ts') },
    ]);
  });
});

describe('the hints', () => {
  it.each([
    ['Update `src/gone.ts`.', 'missing-file'],
    ['Create `src/cart.ts`.', 'existing-file'],
    ['See `src/cart.ts:2-4`.', 'lines-past-end'],
    ['<step><file action="modify" lines="1-9">src/cart.ts</file></step>', 'lines-past-end'],
    ['See `src/cart.ts:3:80`, `src/logo.png:9` and `src/gone.ts`.', ''],
    ['Create `src/new.ts`. Update `src/new.ts`.', ''],
    ['Update `index.ts` and `lib/index.ts`. Create `api/lib/index.ts`.', ''],
    ['Update `src/gone.ts` if it exists.', ''],
    ['Update `linked/notes.ts:9`, `linked/gone.ts` and `../../outside/gone.ts`.', ''],
    ['- [x] Create `src/cart.ts`\n  - Update `src/gone.ts`', ''],
    ['## Task 1\n- Create: `src/cart.ts`\n\nSteps:\n- [x] Write it', ''],
    ['<step status="done" action="create" file="src/cart.ts"/>', ''],
  ])('%j', async (text, expected) => expect(await kinds(text)).toBe(expected));

  const filler = 'The totals are worked out twice. '.repeat(12);
  it.each([
    [`# Plan\n${filler}`, 3],
    [`# Plan\n**Goal:** speed\n## Testing\n${filler}`, 1],
    [`# 计划\n## 背景\n## 変更ファイル\n## 검증\n${filler}`, 0],
    ['# Plan\nFix the typo.', 0],
    [`# Meeting notes\n${filler}`, 0],
  ])('notes missing sections, case %#', async (text, count) => {
    expect((await check(text)).hints).toHaveLength(count);
  });
});

describe('any text', () => {
  it.each(['a/', '`a/x.ts` ', 'a.ts, ', '<step>', '[', '*a ', '> ', '- Edit a/x.ts\n', '.'])(
    'is checked when it is 10 MB of %j',
    async (piece) => {
      const line = `${piece.repeat(4000 / piece.length)}\n`;
      expect((await check(line.repeat(2500))).hints.length).toBeLessThanOrEqual(100);
    },
  );

  it('gives a valid result whose spans and links lead to the files', async () => {
    const piece = fc.constantFrom(
      ...[
        'Create ',
        'Update ',
        ' and ',
        '\n',
        '\n\n',
        '- ',
        '## ',
        '`',
        '**',
        ' | ',
        '😀',
        '.',
        ' ',
      ],
      ...[' src/cart.ts:9 ', ' `src/gone.ts` ', ' lib/index.ts ', '<step>', '</step>', '```\n'],
    );
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 40, size: 'max' }), async (pieces) => {
        const text = pieces.join('');
        const { files } = planCheckSchema.parse(await check(text));
        expect(new Set(files.map(({ path }) => path)).size).toBe(files.length);
        for (const { path: named, span, href } of files) {
          expect(text.slice(span.start, span.end)).toContain(path.basename(named));
          if (href) expect(linkedFile(origin, href)).toBeDefined();
        }
      }),
    );
  });
});
