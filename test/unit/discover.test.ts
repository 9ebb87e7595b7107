import fs from 'node:fs';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { taskFiles, tickFiles } from '../../src/app/discover/chosen';
import { discover } from '../../src/app/discover/discover';
import { importResolver, specifiersIn } from '../../src/core/discover/imports';
import { scripted } from '../support/critiques';
import { PROJECT, TASK } from '../support/drafts';
import { Repository } from '../support/repository';
import { useSandbox } from '../support/use-sandbox';

function useProject(files, task = TASK) {
  const sandbox = useSandbox(files);
  const place = { root: sandbox.workspace, task };
  const listed = (count?) => taskFiles(sandbox.store, place, count);
  const search = async (options = {}) => {
    await discover(sandbox.store, { ...place, ...options });
    return listed().map(({ path }) => path);
  };
  return { sandbox, place, listed, search };
}

const judging = (...paths) =>
  JSON.stringify({
    files: paths.map((path, at) => ({ path, reason: `Why ${path}`, essential: at === 0 })),
  });

it('ranks by path, definition and content, and follows imports and tests', async () => {
  const { search, listed } = useProject({
    ...PROJECT,
    'src/routes.ts': "import './session';\n",
    'src/jar.test.ts': 'check();\n',
    'docs/notes.md': `${'Other words. '.repeat(200)}A cookie.\n`,
    'src/obsession.ts': 'const possessions = 1;\n',
  });
  const paths = await search();
  expect([paths[0], paths.toSorted()]).toEqual([
    'src/session.ts',
    ['docs/notes.md', 'src/jar.ts', 'src/routes.ts', 'src/session.ts'],
  ]);
  expect(listed()[0]).toMatchObject({
    reason: 'Its path has "session". Defines saveToken.',
    tokens: 24,
  });
  expect(listed().map(({ reason }) => reason)).toContain('Imported by src/session.ts.');
});

it.each([
  ['Fix caching of HTTP replies', 'class HTTPCache { reply() {} }'],
  ['rename get_user_id', 'getUserId()'],
  ['Größe der Schaltfläche', 'const größe = 1; // Schaltfläche'],
  ['сессия', '// Закрыть сессию'],
  ['修复登录页面', '// 登录的逻辑'],
])('finds "%s" in any encoding and with any line end', async (task, text) => {
  const body = `${text}\nmore\n`;
  const { search, listed } = useProject(
    {
      'a.txt': body,
      'b.txt': iconv.encode(body.replaceAll('\n', '\r\n'), 'utf16le', { addBOM: true }),
      'c.txt': `\ufeff${body}`,
      'd.txt': 'nothing',
    },
    task,
  );
  expect((await search()).sort()).toEqual(['a.txt', 'b.txt', 'c.txt']);
  expect(new Set(listed().map(({ reason }) => reason)).size).toBe(1);
});

it.each([true, false])(
  'skips what is ignored, excluded, binary, linked or secret (in git: %s)',
  async (isInGit) => {
    const key = `session\n-----BEGIN RSA PRIVATE KEY-----\n${'A'.repeat(64)}\n`;
    const skipped = [
      'out/a.ts',
      'a.log',
      'lib/own.ts',
      'vendor/a.ts',
      '.env',
      'lib/.env.local',
      'id_rsa',
      'x.pem',
      'secrets.yaml',
      '.env-local',
      '.env_prod',
      '.dev.vars',
      'prod.env',
      'secrets.prod.yaml',
      'secrets/db.txt',
      'prod.tfvars.json',
      'client_secret_1.json',
      '.git-credentials',
      'yarn.lock',
    ];
    const { sandbox, search, place } = useProject(
      {
        ...Object.fromEntries(
          [...skipped, 'own.ts', 'lib/keep.log', '../outside.ts'].map((name) => [name, 'session']),
        ),
        '.gitignore': '\ufeffout/\r\n*.log\r\n',
        'lib/.gitignore': '/own.ts\n!keep.log\n',
        'data.txt': Buffer.from('session\0\0\0\x01'),
        'deploy.txt': key,
        'deploy.yaml': key.replace(/^/gm, '      '),
        'pgp.txt': key.replace('RSA PRIVATE KEY-----', 'PGP PRIVATE KEY BLOCK-----\nVersion: 2\n'),
        'secrets.ts': 'session',
      },
      'session',
    );
    fs.symlinkSync(sandbox.path('../outside.ts'), sandbox.path('link.ts'));
    if (isInGit) Repository.init(sandbox, {}).git('add', '--force', 'a.log');
    expect((await search({ exclude: ['vendor'] })).sort()).toEqual([
      'lib/keep.log',
      'own.ts',
      'secrets.ts',
    ]);
    for (const name of ['.env', 'deploy.txt', 'link.ts', '../outside.ts', 'gone.ts'])
      expect(() => tickFiles(sandbox.store, place, [name], true)).toThrow('Choose another');
  },
);

it("takes a model's word at each stage, but only for files that are there and may be shown", async () => {
  const { search, listed } = useProject({
    ...PROJECT,
    '.env': 'session=hunter2',
    'old/session.ts': 'session',
    'src/auth.ts': 'const bearer = 1;',
  });
  const slow = `${'(a+)+'.repeat(10)}$`;
  const model = scripted([
    '{"roots": ["./src", "../..", "made/up"]}',
    JSON.stringify({
      paths: [`${'*a'.repeat(60)}b`, '{a,b}'.repeat(30), '**/billing*'],
      words: ['BEARER', slow],
    }),
    'Gladly!',
    judging('src/session.ts', 'src/made-up.ts', '.env', '/etc/hosts', 'src/auth.ts'),
    judging('src/jar.ts'),
  ]);
  expect(await search({ model })).toEqual(['src/session.ts', 'src/auth.ts', 'src/jar.ts']);
  expect(listed()[0].reason).toBe('Why src/session.ts');
  expect(model.asked[2].prompt.match(/^\S+\.ts(?= \()/gm).sort()).toEqual([
    'src/auth.ts',
    'src/billing.ts',
    'src/session.ts',
  ]);
  expect(JSON.stringify(model.asked.map(({ prompt }) => prompt))).not.toMatch(/hunter2|\.env/);
});

it('judges in parts that fit the model, and goes on without one that fails', async () => {
  const many = Object.fromEntries(
    Array.from({ length: 30 }, (_, at) => [`f${at}.ts`, 'const session = 1;\n'.repeat(80)]),
  );
  const { search } = useProject(many);
  const small = scripted(
    ['{"paths": [], "words": []}', ({ prompt }) => judging(/^f\d+\.ts/m.exec(prompt)[0])],
    { mostInput: 12_000 },
  );
  expect((await search({ model: small })).length).toBe(small.asked.length - 1);
  expect(small.asked.length).toBeGreaterThan(5);

  const warnings = [];
  const failing = scripted([new Error('Out of quota.')]);
  expect(await search({ model: failing, onWarning: (words) => warnings.push(words) })).toHaveLength(
    30,
  );
  expect([warnings, failing.asked.length]).toEqual([
    ['Out of quota. The search went on without it.'],
    1,
  ]);
});

it('can be cancelled or time out, goes on from a finished stage, and keeps the ticks', async () => {
  const { sandbox, place, search, listed } = useProject(PROJECT);
  const stop = new AbortController();
  const hang = () => new Promise(() => {});
  const model = scripted([
    '{"paths": [], "words": []}',
    () => (stop.abort(), hang()),
    hang,
    judging('src/session.ts'),
    judging(),
  ]);
  await expect(search({ model, signal: stop.signal })).rejects.toThrow('Cancelled.');
  await expect(search({ model, timeoutMs: 1000 })).rejects.toThrow('took more than 1 second.');
  const stages = [];
  expect(await search({ model, onProgress: (words) => stages.push(words[0]) })).toEqual([
    'src/session.ts',
  ]);
  expect([...new Set(stages)]).toEqual(['3', '4']);

  tickFiles(sandbox.store, place, ['src/billing.ts'], true);
  tickFiles(
    sandbox.store,
    { ...place, task: ` ${TASK.replace(' ', '\n')}` },
    ['src/session.ts'],
    false,
  );
  await search();
  expect(listed().map(({ path, isTicked }) => [path, isTicked])).toEqual([
    ['src/billing.ts', true],
    ['src/session.ts', false],
    ['src/jar.ts', true],
  ]);
});

it.each([
  ['web/a.ts', "export * from '../lib/b.js';", 'lib/b.ts'],
  ['web/a.ts', "import c from '@/parts/c';", 'src/parts/c/index.tsx'],
  ['pkg/sub/a.py', 'from ..d import thing', 'pkg/d.py'],
  ['run.py', 'from pkg import d', 'pkg/d.py'],
  ['app/Main.java', 'import com.shop.Cart;', 'src/main/java/com/shop/Cart.java'],
  ['src/main.rs', 'use crate::net::socket::Socket;', 'src/net/socket.rs'],
  ['c/main.c', '#include "list.h"', 'c/list.h'],
])('follows %s: %s', (file, line, target) => {
  const resolve = importResolver([file, target, 'other/b.ts', 'c/list.c']);
  expect(specifiersIn(line).map((specifier) => resolve(file, specifier))).toContain(target);
});
