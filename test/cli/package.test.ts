import fs from 'node:fs';
import path from 'node:path';
import { listFiles, PackageManager } from '@vscode/vsce';
import { expect, it } from 'vitest';
import manifest from '../../package.json';
import { extensionPage } from '../../scripts/extension-page';
import { thirdPartyNotices } from '../../scripts/notices';
import { useSandbox } from '../support/use-sandbox';

const PART = /^dist\/((extension|signoff)-|webview\/(parts|diagrams)\/)/;
const read = (file) => fs.readFileSync(file, 'utf8');
const listing = listFiles({ packageManager: PackageManager.None });

it('puts in the .vsix what runs, and nothing else', async () => {
  const files = await listing;
  expect(files.filter((file) => !PART.test(file) && !file.startsWith('media/')).sort()).toEqual([
    'LICENSE',
    'README.md',
    'dist/THIRD-PARTY-NOTICES.txt',
    ...['extension', 'first-screen', 'mcp', 'opencode', 'pi', 'signoff'].map(
      (name) => `dist/${name}.js`,
    ),
    ...`diagrams.js first-scripts.json highlighter.js hosted/agents.css hosted/agents.js
      hosted/browser.css hosted/browser.js hosted/inbox.css hosted/inbox.js main.css main.js
      offline.js theme.css toolkit.js`
      .split(/\s+/)
      .map((name) => `dist/webview/${name}`),
    'package.json',
  ]);
  expect(files).toEqual(
    expect.arrayContaining(JSON.stringify(manifest).match(/(?<=")media\/[^"]+/g)),
  );
});

it('has each part that a script loads, and no part that none does', async () => {
  const files = await listing;
  const loaded = new Set(files.filter((file) => file.endsWith('.js') && !PART.test(file)));
  for (const script of loaded) {
    // The loader of a compiled pack makes its code's name from its own.
    if (read(script).includes('"_code.js"')) loaded.add(script.replace(/\.js$/, '_code.js'));
    for (const [, name] of read(script).matchAll(/"(\.\.?\/[\w./-]+\.js)"/g)) {
      const file = path.posix.join(path.posix.dirname(script), name);
      if (PART.test(file) && fs.existsSync(file)) loaded.add(file);
    }
  }
  const parts = (list) => [...list].filter((file) => PART.test(file)).sort();
  expect(parts(files)).toEqual(parts(loaded));
});

it.each([
  ['a usual package', /^preact \d.*\n(.+\n)*\n[^]{0,200}Jason Miller/m],
  ['one with no licence file', /^@microsoft\/fast-element \d.*\n(.+\n)*\nCopyright .*Microsoft/m],
  ['one whose licence is in its README', /^fastdom .*\n\n[^]{0,100}Wilson Page/m],
  ['one within another', /^langium \(within .*\n\nCopyright .*TypeFox/m],
  ['the icons', /Codicons, by Microsoft[^]{0,300}licenses\/by\/4\.0[^]{0,100}shortened/],
])('gives notice of %s', (_, notice) => {
  expect(read('dist/THIRD-PARTY-NOTICES.txt')).toMatch(notice);
});

it('refuses to bundle a package whose licence is not known', () => {
  const sandbox = useSandbox({ 'node_modules/bare/package.json': '{"name":"bare"}' });
  const inputs = { [sandbox.write('node_modules/bare/a.js', '')]: { bytesInOutput: 1 } };
  expect(() => thirdPartyNotices([{ outputs: { a: { inputs } } }])).toThrow('bare is bundled');
});

it("leaves no relative link or image on the extension's page", () => {
  expect(extensionPage(read('README.md'))).not.toMatch(/\]\((?!https:)/);
  expect(extensionPage('![A](a.png)\n\nSee [B](docs/b.md#c), [D](https://example.com).')).toBe(
    'See B (`docs/b.md`), [D](https://example.com).',
  );
});
