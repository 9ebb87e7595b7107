import fs from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { deleteThread, keepDraft } from '../../src/app/comments';
import { recordDelivery } from '../../src/app/deliver';
import { LiveReview } from '../../src/app/live-review';
import { openReview, requestReview } from '../../src/app/open';
import { previewPacket } from '../../src/app/packets';
import { storedPackets } from '../../src/app/stored-packets';
import { parseEntry } from '../../src/core/events';
import { applyEntry, emptyReview } from '../../src/core/fold';
import { undeliveredDecisions } from '../../src/core/model';
import { summarise, summarySchema } from '../../src/core/summary';
import { entriesIn, useKeptStore } from '../support/kept-store';
import { Reviewer } from '../support/review';
import { PLAN, useSandbox } from '../support/use-sandbox';

afterEach(() => vi.restoreAllMocks());

function fold(entries) {
  const review = emptyReview('r');
  for (const events of structuredClone(entries)) applyEntry(review, { at: 1, events });
  return review;
}

/** Real events of every type, in any order, with any left out or repeated. */
function anyEvents() {
  const { store } = useKeptStore();
  const real = store
    .ids()
    .flatMap((id) => entriesIn(store, id).flatMap((entry) => parseEntry(entry).events));
  return fc.array(fc.constantFrom(...real), { maxLength: 120, size: 'max' });
}

it('folds any order of events, however they are grouped, to one state that can be listed', () => {
  fc.assert(
    fc.property(anyEvents(), (events) => {
      const review = fold([events]);
      expect(fold(events.map((event) => [event])).threads).toEqual(review.threads);
      expect(summarySchema.safeParse(summarise(review)).error).toBeUndefined();
    }),
  );
});

it('keeps every thread, and takes verdicts from verdict events alone, the first of each round', () => {
  fc.assert(
    fc.property(anyEvents(), (events) => {
      const { threads, decisions } = fold([events]);
      const added = events.filter(({ type }) => type === 'thread-added');
      expect([...threads.keys()]).toEqual([...new Set(added.map(({ thread }) => thread))]);
      const given = events.filter(({ type }) => type === 'verdict-given');
      const firsts = given.filter(({ round }, at) =>
        given.slice(0, at).every((earlier) => earlier.round < round),
      );
      expect(decisions.map(({ packet }) => packet)).toEqual(firsts.map(({ packet }) => packet));
    }),
  );
});

it('reads any JSON as an entry, without failing', () => {
  const entry = fc.record({
    v: fc.integer({ min: 0, max: 2 }),
    at: fc.nat(),
    events: fc.array(fc.jsonValue()),
  });
  fc.assert(
    fc.property(fc.oneof(fc.jsonValue(), entry), (stored) => {
      expect(parseEntry(stored).events).toEqual([]);
    }),
  );
});

it('has every word delivered, on its way or in the next packet, whatever happens in what order', () => {
  vi.spyOn(fs, 'fsyncSync').mockReturnValue();
  const sandbox = useSandbox({});
  const { store, workspace } = sandbox;
  const STEPS = [
    'say',
    'type',
    'reply',
    'delete and undo',
    'rewrite',
    'ask',
    'deliver',
    'fail',
    'approved',
    'changes-requested',
    'dismissed',
  ];
  let reviews = 0;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...STEPS), { maxLength: 20, size: 'max' }), (steps) => {
      const file = sandbox.write(`plan-${++reviews}.md`, PLAN);
      const { id } = openReview(store, [file], workspace).review;
      const reviewer = new Reviewer(store, id);
      const { live } = reviewer;
      const [words, received] = [[], []];
      const next = () => words[words.push(`word${words.length}.`) - 1];
      const pending = () => storedPackets(store, undeliveredDecisions(live.review));
      const end = (outcome) =>
        recordDelivery(live, undeliveredDecisions(live.review), {
          route: 'caller',
          outcome,
          detail: '',
        });
      for (const step of steps) {
        const [thread] = live.review.threads.keys();
        if (step === 'say') reviewer.say(next(), { on: 'OAuth' });
        else if (step === 'type') keepDraft(live, reviewer.draft(next()));
        else if (step === 'reply')
          void (thread && reviewer.say(next(), { target: { type: 'reply', thread } }));
        else if (step === 'delete and undo')
          for (const is of thread ? [true, false] : []) deleteThread(live, thread, is);
        else if (step === 'rewrite') sandbox.write(file, `# OAuth, take ${words.length}\n`);
        else if (step === 'ask') requestReview(live, { requester: { name: 'Agent', pids: [] } });
        else if (step === 'deliver') {
          received.push(pending());
          end('delivered');
        } else if (step === 'fail') end('failed');
        else reviewer.decide(step);
      }
      const reopened = LiveReview.load(store, id);
      expect(reopened.review).toEqual(live.review);
      const all = [...received, pending(), previewPacket(reopened, 'changes-requested')].join();
      expect(words.filter((word) => !all.includes(word))).toEqual([]);
    }),
    { numRuns: Number(process.env.RUNS ?? 60) },
  );
});
