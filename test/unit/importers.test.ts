import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { copyOf } from '../../src/app/export/copy';
import { asCrit } from '../../src/app/export/crit';
import { asJson } from '../../src/app/export/json';
import { LiveReview } from '../../src/app/live-review';
import { currentPacket } from '../../src/app/packets';
import { buildView } from '../../src/app/view';
import { SignoffError } from '../../src/core/errors';
import { THREAD_KINDS } from '../../src/core/events';
import { scriptJson } from '../../src/core/export/copy';
import { MAX_THREADS } from '../../src/core/limits';
import { PERSON } from '../../src/core/model';
import { commentLine } from '../../src/core/planc/comments';
import { openReview } from '../../src/app/open';
import { Store } from '../../src/store/store';
import { importInto, plannotator, PORTAL, reviewWith, told } from '../support/imports';
import { mutated } from '../support/mutations';
import { runs } from '../support/runs';
import { packed, payloadOf } from '../support/sharing';
import { PLAN, useSandbox } from '../support/use-sandbox';

const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAAAAACw=';
const IMAGE = `${'a'.repeat(64)}.gif`;

const asSavedPage = (copy) => `<script id="signoff-copy">${scriptJson(copy)}</script>`;
const asLink = (payload) => `${PORTAL}/#${packed(payload)}`;

/** `copy` after someone has made `remarks` in its page. */
function workedOn(copy, remarks, by?) {
  const [{ file, revision }] = copy.view.documents;
  const log = remarks.map(([kind, quote, text], at) => {
    const anchor = {
      revision,
      start: PLAN.indexOf(quote),
      end: PLAN.indexOf(quote) + quote.length,
    };
    const said = { text, author: { role: 'person' }, images: [IMAGE] };
    const event = { type: 'thread-added', thread: `c${at}`, kind, file, anchor, ...said };
    return { id: `e${at}`, at, by, event };
  });
  return { ...copy, work: { log, drafts: [], images: { [IMAGE]: PIXEL } } };
}

const TAGS = { comment: 'C', replace: 'R', insert: 'I' };

/** For each importer: its JSON for some remarks on the plan, and the text that carries that JSON. */
const IMPORTERS = {
  'a saved page': {
    make: async (remarks) => workedOn(await copyOf(reviewWith([]).live, true), remarks),
    wrap: asSavedPage,
  },
  "Signoff's link": {
    async make(remarks) {
      const { signoff } = payloadOf(await reviewWith(remarks.slice(0, 1)).link());
      return { signoff: workedOn(signoff, remarks.slice(1), 'QA') };
    },
    wrap: asLink,
  },
  "Plannotator's link": {
    kinds: Object.keys(TAGS),
    make: (remarks) => ({
      p: PLAN,
      a: remarks.map(([kind, quote, text]) => [TAGS[kind], quote, text, 'QA']),
    }),
    wrap: plannotator,
  },
  "crit's file": {
    make: async (remarks) => JSON.parse(await asCrit(reviewWith(remarks).live, false)),
    wrap: JSON.stringify,
  },
};

/** The same workspace with an empty store. */
const afresh = (sandbox) => ({
  workspace: sandbox.workspace,
  store: new Store(fs.mkdtempSync(sandbox.path('../store-'))),
});
const filesIn = ({ store }) =>
  fs
    .readdirSync(store.home, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => name);

const words = fc
  .array(fc.constantFrom('a', ' b', '\n\nc', '```', '</script>', '"', '\\', 'é', '漢', '🙂'))
  .map((parts) => `x${parts.join('')}`);

describe.each(Object.entries(IMPORTERS))('%s', (_name, importer) => {
  const { make, wrap, kinds = THREAD_KINDS } = importer;

  it('brings each kind, quote and word to another store, once', async () => {
    const sandbox = useSandbox();
    const quote = fc.constantFrom('tokens', 'OAuth login', 'the callback', 'Remove', 'Steps');
    const remarks = fc.uniqueArray(fc.tuple(fc.constantFrom(...kinds), quote, words), {
      minLength: 1,
      selector: ([, on]) => on,
    });
    await fc.assert(
      fc.asyncProperty(remarks, async (given) => {
        const [text, place] = [wrap(await make(given)), afresh(sandbox)];
        const { live } = await importInto(place, text);
        const { position } = place.store.journal(live.review.id);
        expect(await importInto(place, text)).toMatchObject({ comments: 0, answers: 0 });
        expect(place.store.journal(live.review.id).position).toBe(position);
        const threads = told(live).map(([kind, on, said]) => [kind, on, said.split(': ')[1]]);
        expect(threads.sort()).toEqual(given.toSorted());
      }),
      runs(0.015),
    );
  });

  it('once damaged, is taken whole or is refused in words with nothing stored', async () => {
    const sandbox = useSandbox();
    const json = await make([
      ['replace', 'tokens', 'keys'],
      ['comment', 'the callback', 'Why?'],
    ]);
    const cut = fc.nat(wrap(json).length).map((length) => wrap(json).slice(0, length));
    const damaged = fc.oneof(
      { arbitrary: mutated(json).map((each) => wrap(each)), weight: 9 },
      { arbitrary: cut, weight: 1 },
    );
    await fc.assert(
      fc.asyncProperty(damaged, async (text) => {
        const place = afresh(sandbox);
        const outcome = await importInto(place, text).catch((error) => error);
        if (outcome instanceof Error) {
          expect(outcome).toBeInstanceOf(SignoffError);
          expect(filesIn(place), outcome.message).toEqual([]);
          return;
        }
        const live = LiveReview.load(place.store, outcome.live.review.id);
        expect(buildView(live, false).problems).toEqual([]);
        expect(currentPacket(live)).toContain('no verdict yet');
        expect((await importInto(place, text)).comments).toBe(0);
      }),
      runs(0.1),
    );
  });
});

it("takes a page's reply to a thread whose place is damaged, and no inherited text", async () => {
  const copy = await copyOf(reviewWith([['comment', 'tokens', 'Which?']]).live, false);
  const event = { type: 'thread-replied', thread: 't1', text: 'All', author: PERSON, images: [] };
  copy.work.log.push({ id: 'e', at: 0, event });
  copy.view.threads[0].place.start = -1;
  const { live } = await importInto(useSandbox(), asSavedPage(copy));
  expect(told(live)).toEqual([['comment', undefined, 'person: All']]);
  copy.view.documents[0].revision = 'constructor';
  await expect(importInto(useSandbox({}), asSavedPage(copy))).rejects.toThrow('is empty');
});

it("stores nothing of too many threads, or of Signoff's own JSON", async () => {
  const many = Array.from({ length: MAX_THREADS + 1 }, (_, index) => `${index}`);
  const comments = many.map((body) => ({ body }));
  for (const [text, refusal] of [
    [plannotator({ p: PLAN, a: many.map((body) => ['G', body]) }), 'thread limit'],
    [JSON.stringify({ files: { 'plan.md': { comments } } }), 'thread limit'],
    [JSON.stringify(asJson(reviewWith([]).live, true)), "not a review file of crit's"],
  ]) {
    const place = afresh(useSandbox());
    await expect(importInto(place, text)).rejects.toThrow(refusal);
    expect(filesIn(place)).toEqual([]);
  }
});

it("makes each of planc's lines a thread once, however the plan is saved", () => {
  const sandbox = useSandbox();
  const lines = fc.array(
    words.map((text) => text.replaceAll('\n', '')),
    { maxLength: 4 },
  );
  const saving = fc.tuple(fc.constantFrom('\n', '\r\n', '\r'), fc.constantFrom('utf8', 'utf16le'));
  fc.assert(
    fc.property(lines, fc.tuple(saving, saving), (given, savings) => {
      const { store, workspace } = afresh(sandbox);
      const text = `\ufeff${PLAN}\n${given.map(commentLine).join('\n\n')}`;
      for (const [end, encoding] of savings) {
        sandbox.write('plan.md', Buffer.from(text.replaceAll('\n', end), encoding));
        expect(told(openReview(store, ['plan.md'], workspace))).toEqual(
          given.map((said) => ['comment', 'Steps', `planc: ${said}`]),
        );
      }
    }),
    runs(0.025),
  );
});
