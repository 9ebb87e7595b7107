import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { workplaceOf } from '../../src/app/changes/folders';
import { listChanges } from '../../src/app/changes/listing';
import { openChanges } from '../../src/app/changes/open-changes';
import { takeSnapshot } from '../../src/app/changes/snapshot';
import { freshLook, startTracking } from '../../src/app/changes/tracking';
import { LiveReview } from '../../src/app/live-review';
import { Blobs } from '../../src/store/blobs';
import { Repository } from '../support/repository';
import { isolated, timed } from './in-process';
import { baseline, interleaved, ratioRow } from './report';

const FILES = 50_000;
const [FEW, MANY] = [100, 1000];
const LINES = 100;

const nameOf = (number) => `pkg-${number % 50}/part-${number % 1000}/file-${number}.ts`;
const textOf = (number) =>
  Array.from({ length: LINES }, (_, at) => `export const v${at} = load(${number}, ${at});\n`).join(
    '',
  );

/** Of ten changes one is a new file, one a deletion, and eight are edits in three places. */
function change(repository, from, to) {
  for (let index = from; index < to; index++) {
    const number = index * 47;
    const edited = textOf(number).replace(/v(10|50|90) = .*/g, 'w$1 = other();\n// Why.');
    if (index % 10 === 0) repository.write({ [nameOf(FILES + number)]: textOf(FILES + number) });
    else repository.write({ [nameOf(number)]: index % 10 === 1 ? null : edited });
  }
}

/** In this process, as the extension host does it, and with nothing kept from an earlier listing. */
export const changesRows = () => isolated(measure);

async function measure(sandbox) {
  const { store, workspace } = sandbox;
  const repository = Repository.init(sandbox);
  for (let number = 0; number < FILES; number++)
    repository.write({ [nameOf(number)]: textOf(number) });
  // git reads every file that is no older than its index.
  await sleep(1100);
  repository.commit().git('gc', '--quiet');

  const place = workplaceOf(store, workspace);
  const { live: tracked } = await startTracking(store, workspace);
  await openChanges(store, place, tracked, { scope: 'session' });
  const uncommitted = await openChanges(store, place, undefined, { scope: 'uncommitted' });

  const git = (...args) => promisify(execFile)('git', args, { cwd: workspace });
  const list = ({ review }, count) =>
    timed(async () => {
      const live = LiveReview.load(store, review.id);
      await listChanges(live);
      if (live.listing.files.size !== count) throw new Error(`${live.listing.files.size} listed.`);
    });

  change(repository, 0, FEW);
  const cases = (count) => ({
    git: timed(async () => {
      await git('status');
      await git('diff', '--numstat');
    }),
    uncommitted: list(uncommitted, count),
    session: list(tracked, count),
  });
  const few = await interleaved(9, cases(FEW));
  change(repository, FEW, MANY);
  const copies = (round) => sandbox.path(`../copies-${round}`);
  const many = await interleaved(15, cases(MANY));
  const { snapshot } = await interleaved(5, {
    snapshot: timed((round) =>
      takeSnapshot(new Blobs(copies(round)), freshLook(store), [workspace]),
    ),
  });
  return [
    baseline('`git status` and `git diff --numstat`, 1,000 of 50,000 files changed', many.git),
    ratioRow('Listing them as uncommitted', many.uncommitted, ['git', many.git], 2),
    ratioRow('Listing them as a tracked session', many.session, ['git', many.git], 2),
    ratioRow('The same against 100 changed files', many.session, ['100', few.session], 12),
    baseline('A snapshot with 1,000 uncommitted files', snapshot),
  ];
}
