import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { taskFiles } from '../../src/app/discover/chosen';
import { discover } from '../../src/app/discover/discover';
import { isSkippedPath } from '../../src/core/discover/skipped';
import { Repository } from '../support/repository';
import { isolated, timed } from './in-process';
import { baseline, interleaved, ratioRow } from './report';

const TOP = 10;
/** A commit that changes more is about no one thing. */
const MOST_CHANGED = 30;

async function ranked({ store }, root, task) {
  await discover(store, { root, task });
  return taskFiles(store, { root, task }).map((file) => file.path);
}

/** Files by how often the subject's words of three letters or more stand in their path and text. */
function byKeywordCount(root, paths, task) {
  const words = [...new Set(task.toLowerCase().match(/\w{3,}/g))].filter(
    (word) => !/^(the|and|for|with|that|its)$/.test(word),
  );
  const countIn = (name) => {
    const text = `${name}\n${fs.readFileSync(path.join(root, name), 'utf8')}`.toLowerCase();
    return words.reduce((sum, word) => sum + text.split(word).length - 1, 0);
  };
  return paths
    .map((name) => [name, countIn(name)])
    .sort((a, b) => b[1] - a[1])
    .map(([name]) => name);
}

/** Each commit's subject is the task, and the tree is the one before it, so a file that it added cannot count. */
export const recallRows = ({ history }) =>
  isolated(async (sandbox) => {
    execFileSync('git', ['clone', '--quiet', '--shared', path.resolve(history), sandbox.workspace]);
    const repository = new Repository(sandbox);
    const names = (...args) =>
      repository
        .git(...args)
        .split('\0')
        .filter((name) => name && !isSkippedPath(name));
    const recalls = { search: [], keywords: [] };
    for (const line of repository
      .git('log', '--min-parents=1', '--max-parents=1', '--max-count=300', '--format=%H %s')
      .trim()
      .split('\n')) {
      const [commit, task] = [line.slice(0, 40), line.slice(41)];
      const changed = names(
        'diff',
        '-z',
        '--name-only',
        '--no-renames',
        '--diff-filter=MD',
        `${commit}^`,
        commit,
      );
      if (changed.length === 0 || changed.length > MOST_CHANGED) continue;
      repository.git('checkout', '--quiet', '--force', `${commit}^`);
      const recallOf = (paths) =>
        paths.slice(0, TOP).filter((name) => changed.includes(name)).length / changed.length;
      recalls.search.push(recallOf(await ranked(sandbox, repository.root, task)));
      const regular = names('ls-files', '-z').filter((name) =>
        fs.lstatSync(repository.path(name)).isFile(),
      );
      recalls.keywords.push(recallOf(byKeywordCount(repository.root, regular, task)));
    }
    const mean = (all) =>
      `${((100 * all.reduce((sum, each) => sum + each, 0)) / all.length).toFixed(1)}%`;
    return [
      {
        name: `Changed files in the top ${TOP}, ${recalls.search.length} commits: a keyword count`,
        measured: mean(recalls.keywords),
      },
      { name: 'The same: the search with no model', measured: mean(recalls.search) },
    ];
  });

export const discoverRows = () =>
  isolated(async (sandbox) => {
    const words = ['session', 'invoice', 'layout', 'queue', 'token', 'report', 'cookie'];
    const projectOf = (count) => {
      const repository = Repository.init(sandbox, undefined, `of-${count}`);
      for (let number = 0; number < count; number++) {
        const lines = Array.from(
          { length: 100 },
          (_, at) =>
            `export const ${words[(number * at) % 97] ?? 'value'}${at} = load(${number}, ${at});\n`,
        );
        const imports = `import './file-${number + 1000}';\n`;
        repository.write({
          [`pkg-${number % 50}/part-${number % 1000}/file-${number}.ts`]: imports + lines.join(''),
        });
      }
      return repository.commit().root;
    };
    const [few, many] = [projectOf(5000), projectOf(50_000)];
    const task = 'Keep session tokens in a cookie';
    const ms = await interleaved(3, {
      grep: timed(() =>
        execFileSync('git', ['grep', '-ciE', 'session|token|cookie'], {
          cwd: many,
          maxBuffer: Infinity,
        }),
      ),
      few: timed(() => ranked(sandbox, few, task)),
      many: timed(() => ranked(sandbox, many, task)),
    });
    return [
      baseline('`git grep` for three words in 50,000 files', ms.grep),
      {
        name: "Finding a task's files among them",
        measured: `${ms.many.toFixed(0)} ms, ${(ms.many / ms.grep).toFixed(2)}× git`,
      },
      ratioRow('The same against 5,000 files', ms.many, ['5,000', ms.few], 12),
    ];
  });
