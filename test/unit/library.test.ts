import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deleteThread, replyToThread, resolveThread } from '../../src/app/comments';
import { editsToTell } from '../../src/app/outbox/edits';
import { argumentsFor, findStarters } from '../../src/app/library/hand-off';
import { PlanIndex } from '../../src/app/library/plan-index';
import { planSources } from '../../src/app/library/sources';
import { deletionOf, editPlan, markPlan, undoPlanChange } from '../../src/app/library/change-plan';
import { writeThreads } from '../../src/app/library/write-threads';
import { openReview } from '../../src/app/open';
import { expandBraces, matchesFile, mayMatchBelow } from '../../src/core/library/glob';
import { EVERY_PLAN, neighbourOf, selectPlans } from '../../src/core/library/query';
import { visibleThreads } from '../../src/core/model';
import { editsForComments, readOutline } from '../../src/core/planc/comments';
import { editsForMarks, readMarks, STATUSES } from '../../src/core/planc/marks';
import { applyLineEdits } from '../../src/core/text/line-edits';
import { editBytes } from '../../src/workspace/edit-bytes';
import { Reviewer } from '../support/review';
import { PLAN, useSandbox } from '../support/use-sandbox';

const setting = (change) => (text) => editsForMarks(text, { ...readMarks(text), ...change });
const marked = (text, change) => applyLineEdits(text, setting(change)(text));
const block = (lines) => `---\n${lines}\n---\n# A\n`;
const anyMarks = fc.record({
  status: fc.constantFrom(...STATUSES),
  labels: fc.subarray(['#1', 'a: b', 'api', 'two words', 'été']),
});

describe('status and labels', () => {
  it.each([
    ['status: pending', 'reviewed', []],
    ['status:done\nlabels: UI, api,, ui', 'done', ['api', 'ui']],
    ['status: "Active"\nproject: Shop', 'active', ['shop']],
    ['status: done # at last\nlabels: a\nproject: shop', 'done', ['a']],
    ['status: draft\nlabels: [b, "a"]', 'new', ['a', 'b']],
    ['labels:\n  - b\n  - a\ntodos:\n  - id: 1\n    status: done', 'new', ['a', 'b']],
  ])('reads %j', (lines, status, labels) => {
    expect(readMarks(block(lines))).toEqual({ status, labels });
  });

  it.each([
    ['# A\n', { status: 'done', labels: ['b', 'a'] }, block('status: done\nlabels: a, b')],
    [block('z: 1\nstatus: done # why'), { status: 'active' }, block('z: 1\nstatus: active # why')],
    [block('status: pending'), { labels: ['a'] }, block('status: pending\nlabels: a')],
    [block('labels:\n- a\nz: 1'), { labels: ['b'] }, block('labels: b\nz: 1')],
    [block('status: done\nstatus: active'), { status: 'new' }, '# A\n'],
    [block('project: p'), { labels: ['a', 'p'] }, block('labels: a, p\nproject: p')],
    [block('project: p\nz: 1'), { labels: [] }, block('z: 1')],
    ['---\nProse.\n---\n', { status: 'done' }, '---\nstatus: done\n---\n---\nProse.\n---\n'],
  ])('changes %j by %j', (text, change, expected) => {
    expect(marked(text, change)).toBe(expected);
  });

  const encodings = ['utf8', 'utf16le', 'utf16be', 'utf32le', 'utf32be'];
  const savedPlan = fc.record({
    top: fc.constantFrom(
      '',
      '---\nname: x\ntodos:\n  - status: done\n    labels: no\n\n# note\n---\n',
      '--- \nz: |\n  text\n...\n',
    ),
    body: fc.array(fc.constantFrom('', 'status: done', '---', 'naïve 計画 🙂  ', '\tx')),
    last: fc.constantFrom('end', 'end\n', 'end\n\n'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom(...encodings),
    addBOM: fc.boolean(),
  });

  it('keeps every other byte, and clearing gives the file back', () => {
    fc.assert(
      fc.property(savedPlan, anyMarks, anyMarks, (plan, first, second) => {
        const { top, body, last, lineEnd, encoding } = plan;
        const addBOM = plan.addBOM || encoding.startsWith('utf32');
        const save = (text) => iconv.encode(text.replaceAll('\n', lineEnd), encoding, { addBOM });
        const text = top + ['# A plan', ...body, last].join('\n');
        const once = editBytes(save(text), 'p', setting(first));
        const twice = editBytes(once, 'p', setting(second));
        const expected = marked(marked(text, first), second);
        expect(readMarks(expected)).toEqual(second);
        expect(twice).toEqual(save(expected));
        expect(editBytes(twice, 'p', setting({ status: 'new', labels: [] }))).toEqual(save(text));
      }),
    );
  });

  it('keeps mixed line ends and bytes that are not UTF-8', () => {
    const rest = Buffer.concat([Buffer.from('# Été déjà là\r\na\nb\r'), Buffer.of(0xff)]);
    expect(editBytes(rest, 'p', setting({ status: 'done' }))).toEqual(
      Buffer.concat([Buffer.from('---\r\nstatus: done\r\n---\r\n'), rest]),
    );
  });

  it.each([
    ['windows-1252', '# Le café est déjà prêt\n', 'été'],
    ['shift_jis', '# 計画の設定を変更します\n', '確認'],
  ])('writes in %s, and refuses what that cannot hold', (encoding, text, label) => {
    const bytes = iconv.encode(text, encoding);
    expect(editBytes(bytes, 'p', setting({ labels: [label] }))).toEqual(
      iconv.encode(`---\nlabels: ${label}\n---\n${text}`, encoding),
    );
    expect(() => editBytes(bytes, 'p', setting({ labels: ['한글'] }))).toThrow('as UTF-8');
  });

  it('keeps the date and mode, and undoes unless the file has changed since', () => {
    const sandbox = useSandbox();
    const file = sandbox.path('plan.md');
    fs.chmodSync(file, 0o640);
    fs.utimesSync(file, 1000, 1000);
    const [change] = editPlan(file, setting({ status: 'done' })).writes;
    expect(fs.statSync(file).mode & 0o777).toBe(0o640);
    expect(fs.statSync(file).mtimeMs).toBeCloseTo(1_000_000, -1);
    expect(editPlan(file, setting({ status: 'done' })).writes).toEqual([]);
    undoPlanChange(change);
    expect(sandbox.read('plan.md')).toBe(PLAN);

    const [stale] = editPlan(file, setting({ status: 'done' })).writes;
    const deletion = deletionOf(file);
    fs.appendFileSync(file, 'More');
    expect(() => undoPlanChange(stale)).toThrow('has changed since');
    expect(() => undoPlanChange(deletion)).toThrow('has changed since');
    expect(sandbox.read('plan.md')).toMatch(/More$/);
  });

  it('brings a deleted plan back with its date and permissions', () => {
    const file = useSandbox().path('plan.md');
    fs.chmodSync(file, 0o600);
    fs.utimesSync(file, 1000, 1000);
    const deletion = deletionOf(file);
    fs.rmSync(file);
    undoPlanChange(deletion);
    expect(fs.statSync(file)).toMatchObject({ mode: 0o100600, mtimeMs: 1_000_000 });
  });

  it("names a status in the plan's own words that it replaces", () => {
    const sandbox = useSandbox({ 'plan.md': `---\nstatus: Proposed\n---\n${PLAN}` });
    const mark = (marks) => markPlan(sandbox.path('plan.md'), () => marks).replaced;
    expect([{ labels: ['api'] }, { status: 'active' }, { status: 'done' }].map(mark)).toEqual([
      undefined,
      'Proposed',
      undefined,
    ]);
  });
});

describe('planc comments', () => {
  const open = (sandbox) => openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  const threadsOf = (live) =>
    visibleThreads(live.review).map((thread) => [
      live.place(thread).quote,
      thread.messages[0].text,
    ]);

  it('reads the lines outside fences and front matter', () => {
    const text = [
      '---\n# no\nz: 1\n---\n> **[comment]:** top\n# One\n  >**[comment]:**tight  ',
      '````\n```\n# no\n> **[comment]:** no\n````\n~~~\n> **[comment]:** no\n~~~',
      '- ```\n  > **[comment]:** no\n  ```\n> **[Comment]:** no\n> **[comment]:** ',
      '```code``` here\n> **[comment]:** last',
    ].join('\n');
    expect(readOutline(text).comments.map(({ heading, text }) => [heading?.text, text])).toEqual([
      [undefined, 'top'],
      ['One', 'tight'],
      ['One', 'last'],
    ]);
  });

  it('reads back what it writes, under the same heading', () => {
    const lines = fc.array(fc.constantFrom('', '## A', '# B', 'text', '```\n# C\n```', '> q'));
    fc.assert(
      fc.property(lines, fc.nat(), (body, choice) => {
        const text = ['intro', ...body].join('\n');
        const { headings } = readOutline(text);
        const heading = headings[choice % (headings.length + 1)];
        const after = applyLineEdits(text, editsForComments(text, [{ heading, text: 'Why?' }]));
        expect(readOutline(after).comments).toMatchObject([{ text: 'Why?', heading }]);
        const withWords = (all) => all.split('\n').filter((line) => line && !/Why/.test(line));
        expect(withWords(after)).toEqual(withWords(text));
      }),
    );
  });

  it('makes each line a thread once, even if its heading is renamed or its thread deleted', () => {
    const text = '# A\n\n> **[comment]:** Why?\n\n## Steps\n\n> **[comment]:** Why?\n';
    const sandbox = useSandbox({ 'plan.md': text });
    const live = open(sandbox);
    expect(threadsOf(live)).toEqual([
      ['A', 'Why?'],
      ['Steps', 'Why?'],
    ]);
    deleteThread(live, 't1', true);
    sandbox.write('plan.md', `${text.replace('# A', '# B')}\n> **[comment]:** New\n`);
    expect(threadsOf(open(sandbox))).toEqual([
      ['Steps', 'Why?'],
      ['Steps', 'New'],
    ]);
  });

  it('writes open threads once, and rewrites the line of one that gains a reply', () => {
    const sandbox = useSandbox({ 'plan.md': `${PLAN}\n> **[comment]:** Theirs\n` });
    const file = sandbox.path('plan.md');
    const live = open(sandbox);
    new Reviewer(sandbox.store, live.review.id)
      .say('A cookie,\nplease', { on: 'localStorage', kind: 'replace' })
      .say('Too few', { on: 'Steps' })
      .say('Good start')
      .say('Settled', { on: 'tests' });
    resolveThread(live, 't5', true);
    const lines = () => readOutline(sandbox.read('plan.md')).comments.map(({ text }) => text);

    writeThreads(live, file);
    expect(sandbox.read('plan.md')).toContain('## Steps\n\n> **[comment]:** Too few\n\n> ');
    const replace = 'Replace "localStorage" with: A cookie, please';
    expect(lines()).toEqual(['Good start', 'Too few', replace, 'Theirs']);
    expect(writeThreads(live, file).writes).toEqual([]);

    for (const thread of ['t1', 't3']) {
      const author = { role: 'agent', name: 'Claude' };
      replyToThread(sandbox.store, { thread, author, text: 'Yes', resolve: false });
    }
    writeThreads(live, file);
    expect(lines()).toEqual([
      'Good start',
      'Too few / Claude: Yes',
      replace,
      'Theirs / Claude: Yes',
    ]);
    expect(threadsOf(open(sandbox)).map(([quote]) => quote)).toEqual([
      'Steps',
      'localStorage',
      'Steps',
      undefined,
      'tests',
    ]);
  });

  it("does not send what Signoff wrote as the person's edits", () => {
    const sandbox = useSandbox({ 'plan.md': `${PLAN}\n> **[comment]:** Theirs\n` });
    const file = sandbox.path('plan.md');
    const live = open(sandbox);
    const { id: review, documents } = live.review;
    const blockedOn = { [file]: documents[0].revision };
    const waiting = sandbox.store.presence.announce({
      type: 'caller',
      review,
      name: 'Agent',
      modes: [],
      blockedOn,
    });
    onTestFinished(() => waiting.dispose());
    new Reviewer(sandbox.store, review).say('Why?', { on: 'tests' });
    replyToThread(sandbox.store, {
      thread: 't1',
      author: { role: 'person' },
      text: 'No',
      resolve: false,
    });
    editPlan(file, setting({ status: 'active', labels: ['auth'] }));
    writeThreads(live, file);
    live.refresh();
    expect(editsToTell(live, live.document(file))).toEqual([]);

    sandbox.write('plan.md', sandbox.read('plan.md').replace('Remove', 'Keep'));
    live.refresh();
    const [{ diff }] = editsToTell(live, live.document(file));
    expect(diff.match(/^[-+].*/gm)).toEqual([
      '-3. Remove the rate limit',
      '+3. Keep the rate limit',
    ]);
  });
});

describe('queries', () => {
  const plans = [
    { title: 'Café login', status: 'new', labels: ['auth'], agent: 'Cursor' },
    { title: 'Step 10', status: 'done', labels: ['auth', 'db'] },
    { title: 'Step 9', status: 'active', labels: ['db'] },
  ].map((plan, at) => ({ ...plan, file: `/p/file${at}.md`, modifiedAt: at }));

  it.each([
    [{}, [2, 1, 0]],
    [{ order: 'title' }, [0, 2, 1]],
    [{ search: 'LOGIN cafe cursor' }, [0]],
    [{ search: 'file1' }, [1]],
    [{ hideDone: true }, [2, 0]],
    [{ hideDone: true, statuses: ['done'] }, [1]],
    [{ statuses: ['new', 'active'], labels: ['db', 'ui'] }, [2]],
  ])('selects by %j', (query, expected) => {
    expect(selectPlans(plans, { ...EVERY_PLAN, ...query })).toEqual(
      expected.map((at) => plans[at]),
    );
  });

  it('steps on from a plan that is no longer listed, and stops at the ends', () => {
    const listed = [plans[2], plans[0]];
    expect(neighbourOf(listed, plans[1], 1, 'date')).toBe(plans[0]);
    expect(neighbourOf(listed, plans[1], -1, 'date')).toBe(plans[2]);
    expect(neighbourOf(listed, plans[0], 1, 'date')).toBeUndefined();
  });
});

describe('globs', () => {
  it('expands braces', () => {
    expect(expandBraces('{a,}'.repeat(40))).toContain('a');
    expect(expandBraces('{a,b{1,2}}/*.md').sort()).toEqual(['a/*.md', 'b1/*.md', 'b2/*.md']);
  });

  it('agrees with a regular expression, and never prunes the folder of a match', () => {
    const segments = fc.array(fc.constantFrom('**', '*', 'a', 'a*', '*b', '?', 'a*b*'), {
      maxLength: 4,
    });
    const names = fc.array(fc.constantFrom('a', 'b', 'ab', 'abb', 'ba'), {
      minLength: 1,
      maxLength: 4,
    });
    const source = (segment) =>
      segment === '**' ? '(\\w+/)*' : `${segment.replaceAll('*', '\\w*').replace('?', '\\w')}/`;
    fc.assert(
      fc.property(segments, names, (glob, path) => {
        const expected = new RegExp(`^${glob.map(source).join('')}$`).test(`${path.join('/')}/`);
        expect(matchesFile(glob, path)).toBe(expected);
        if (expected) expect(mayMatchBelow(glob, path.slice(0, -1))).toBe(true);
      }),
    );
  });
});

describe('the index', () => {
  async function indexOf(files, globs) {
    const sandbox = useSandbox(files);
    for (const name of ['CLAUDE_CONFIG_DIR', 'COPILOT_HOME']) vi.stubEnv(name, undefined);
    for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, sandbox.home);
    onTestFinished(() => void vi.unstubAllEnvs());
    const index = new PlanIndex();
    await index.scan(planSources([sandbox.workspace], globs));
    return { sandbox, index, titles: () => index.plans.map(({ title }) => title).sort() };
  }

  it("finds the agents' plans and the globs', each once", async () => {
    const { index, titles } = await indexOf(
      {
        '../home/.claude/plans/a.md': '# Claude',
        '../home/.gemini/tmp/project/session/plans/a.md': '# Gemini',
        '../home/notes/deep/a.md': '# Home',
        'docs/x/untitled.md': 'Words',
        'docs/long.md': `---\n${'key: value\n'.repeat(2000)}status: done\n---\n# Long\n`,
        'docs/empty.md': '',
        'docs/a.txt': '# Text',
        'docs/node_modules/a.md': '# Dependency',
        'one.md': '# One',
        'other.md': '# Other',
      },
      ['docs/**', '{docs,missing}/*.md', '~/notes', 'one.md', '~/.claude/plans/*.md', ''],
    );
    expect(titles()).toEqual(['Claude', 'Gemini', 'Home', 'Long', 'One', 'untitled.md']);
    expect(index.plans.find(({ title }) => title === 'Long').status).toBe('done');
    expect(index.plans.find(({ title }) => title === 'Claude').agent).toBe('Claude Code');
  });

  it('follows files and folders, and reads only what changed', async () => {
    const files = { 'p/a.md': '# A', 'p/in/b.md': '# B', 'secret.txt': '# Secret' };
    const { sandbox, index, titles } = await indexOf(files, ['p/**/*.md']);
    const update = (...names) => index.update(names.map((name) => sandbox.path(name)));
    const untouched = index.plan(sandbox.path('p/a.md'));
    fs.symlinkSync(sandbox.path('secret.txt'), sandbox.path('p/link.md'));
    expect(await update('p', 'p/a.md')).toBe(false);

    fs.renameSync(sandbox.path('p/in'), sandbox.path('p/moved'));
    sandbox.write('p/c.md', '# C');
    await update('p/in', 'p/moved', 'p/c.md');
    expect(titles()).toEqual(['A', 'B', 'C']);
    expect(index.plan(sandbox.path('p/moved/b.md'))).toBeDefined();
    expect(index.plan(sandbox.path('p/a.md'))).toBe(untouched);
    await index.scan([]);
    expect(titles()).toEqual([]);
  });
});

describe('handing over', () => {
  it('offers the agents on the PATH, or the configured one', () => {
    const sandbox = useSandbox();
    expect(() => findStarters([], sandbox.env)).toThrow('No agent was found');
    expect(() => findStarters(['mine'], sandbox.env)).toThrow('"mine" was not found');
    const program = sandbox.write('../bin/opencode', '');
    fs.chmodSync(program, 0o755);
    expect(findStarters([], sandbox.env)).toEqual([
      { name: 'OpenCode', program, args: ['--prompt'] },
    ]);
    expect(findStarters([program, '-x'], {})).toMatchObject([{ program, args: ['-x'] }]);
  });

  it('keeps a path as text, and refuses what a batch file would run', () => {
    const file = '/p/$& `a` & b.md';
    const starter = { program: '/bin/agent', args: ['-x'] };
    expect(argumentsFor(starter, 'Do {file} now', file)).toEqual(['-x', `Do ${file} now`]);
    expect(argumentsFor(starter, 'Do', file)).toEqual(['-x', `Do ${file}`]);
    expect(argumentsFor(starter, '', '/${env:KEY}.md')[1]).toMatch(/^file:.*%7Benv:KEY/);
    expect(() => argumentsFor({ ...starter, program: 'a.CMD' }, 'Do', file)).toThrow('batch file');
  });
});
