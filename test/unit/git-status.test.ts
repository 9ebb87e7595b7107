import fc from 'fast-check';
import { expect, it } from 'vitest';
import { committedChanges, readStatus } from '../../src/workspace/git-status';
import { Repository } from '../support/repository';
import { useSandbox } from '../support/use-sandbox';

/** Names are the only free text in git's records, so these look like the records' own parts. */
const PARTS = [...' \t\n\r"\\?#:-*1u漢', '# branch.oid a', '1 .M N... ', '100644 ', ' -> '];
const someNames = fc.uniqueArray(fc.string({ unit: fc.constantFrom(...PARTS), minLength: 1 }), {
  minLength: 40,
  maxLength: 40,
});

it('reads any file name from git, untracked, committed and changed', async () => {
  await fc.assert(
    fc.asyncProperty(someNames, async (names) => {
      const sandbox = useSandbox({});
      const root = sandbox.workspace;
      const files = (text) => Object.fromEntries(names.map((name) => [name, text]));
      const repository = Repository.init(sandbox).write(files('old'));
      const untracked = await readStatus(root);
      repository.commit().write(files('newer'));
      const { commit, entries } = await readStatus(root);
      const committed = await committedChanges(root, untracked.commit, commit);
      for (const listed of [untracked.entries, entries, committed])
        expect([...listed.keys()].sort()).toEqual(names.toSorted());
      for (const name of names)
        expect(entries.get(name)).toEqual({ mode: 'file', committed: committed.get(name).after });
    }),
    { numRuns: 5, endOnFailure: true },
  );
});
