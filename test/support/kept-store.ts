import fs from 'node:fs';
import path from 'node:path';
import { readSnapshot } from '../../src/app/changes/snapshot';
import { unsavedDrafts } from '../../src/app/comments';
import { damageNotices } from '../../src/app/damage';
import { LiveReview } from '../../src/app/live-review';
import { reviewJson } from '../../src/app/review-json';
import { listPublished } from '../../src/app/share/published';
import { storedPackets } from '../../src/app/stored-packets';
import { unsentEdits, unsentReverts } from '../../src/core/outbox/items';
import { filesIn } from '../../src/store/sweep';
import { TaskFolder } from '../../src/store/tasks';
import { useSandbox } from './use-sandbox';

export const KEPT_STORES = 'test/fixtures/stores';

/** All that a store says of each review, as plain data. Nothing in it depends on today's wording. */
export function contentsOf(store) {
  const reviews = store.list().map(({ id, unsent, unconfirmed }) => {
    const live = LiveReview.load(store, id);
    const { decisions, answers, tracking, viewed, requests } = live.review;
    const snapshots = [tracking, ...decisions].flatMap((each) => each?.snapshot ?? []);
    const task = new TaskFolder(store.home, id);
    return {
      ...reviewJson(live),
      ...{ unsent, unconfirmed, unsentReverts: unsentReverts(live.review), viewed: [...viewed] },
      damage: damageNotices(live),
      packets: storedPackets(store, decisions),
      drafts: unsavedDrafts(live),
      answers: [...answers].map(([key, { entries }]) => [key, [...entries]]),
      edits: live.review.documents.map(({ file }) => unsentEdits(live.review.edits.get(file))),
      snapshots: snapshots.map((hash) =>
        readSnapshot(store.blobs, hash).trees.map(({ files }) => files),
      ),
      posts: [...live.review.pullRequests].map(([url, links]) => [url, [...links.values()]]),
      allowedTools: requests && [...requests.allowedTools],
      task: task.read() && { ...task.read(), turns: task.turns(), steps: task.allSteps() },
    };
  });
  return JSON.parse(JSON.stringify({ reviews, published: listPublished(store) }));
}

/** A sandbox's store and workspace as one value, with what the store says now. */
export function pack({ root, store, workspace }) {
  const files = [store.home, workspace].flatMap(filesIn).filter((file) => !file.includes('/.git/'));
  const contentOf = (file) =>
    file.endsWith('.png')
      ? { base64: fs.readFileSync(file, 'base64') }
      : fs.readFileSync(file, 'utf8');
  return {
    root,
    files: Object.fromEntries(files.map((file) => [path.relative(root, file), contentOf(file)])),
    contents: contentsOf(store),
  };
}

/** Unpacks a kept store into a new sandbox. Paths are moved along, but in blobs, which are named by their content. */
export function useKeptStore(name = 'format-1.json') {
  const sandbox = useSandbox({});
  const kept = JSON.parse(fs.readFileSync(path.join(KEPT_STORES, name), 'utf8'));
  const moved = (text) => text.replaceAll(kept.root, sandbox.root);
  for (const [file, content] of Object.entries(kept.files)) {
    const isAsItIs = file.startsWith('store/blobs/');
    const bytes = content.base64
      ? Buffer.from(content.base64, 'base64')
      : isAsItIs
        ? content
        : moved(content);
    sandbox.write(`../${file}`, bytes);
  }
  const contents = JSON.parse(JSON.stringify(kept.contents), (key, value) =>
    typeof value === 'string' && key !== 'packets' ? moved(value) : value,
  );
  return { sandbox, store: sandbox.store, contents, oldWorkspace: `${kept.root}/project` };
}

export function entriesIn(store, id) {
  return filesIn(store.folderOf(id, 'events'))
    .sort()
    .map((file) => JSON.parse(fs.readFileSync(file, 'utf8')));
}
