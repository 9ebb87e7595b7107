import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Emitter } from '../../src/app/following/front-end';
import { Inbox } from '../../src/app/following/inbox';
import { openReview, requestReview } from '../../src/app/open';
import { shiftClock } from '../support/clock';
import { until } from '../support/until';
import { useSandbox } from '../support/use-sandbox';

const MINUTE_MS = 60_000;

describe('a presence', () => {
  function announced(change = (record) => record) {
    const sandbox = useSandbox();
    sandbox.announceWindow();
    const folder = path.join(sandbox.store.home, 'presence');
    const file = path.join(folder, fs.readdirSync(folder)[0]);
    fs.writeFileSync(file, JSON.stringify(change(JSON.parse(fs.readFileSync(file, 'utf8')))));
    return sandbox.store.presence;
  }
  const sandboxed = (record) => ({ ...record, machine: 'another space of process ids' });

  it.each([60, -60])('lasts when the clock moves by %i minutes', (minutes) => {
    const presences = [announced(), announced(sandboxed)];
    shiftClock(minutes * MINUTE_MS);
    expect(presences.map((presence) => presence.windows().length)).toEqual([1, 1]);
  });

  it('expires when it is not renewed, though the clock was set back', () => {
    const presence = announced((record) => ({
      ...sandboxed(record),
      renewed: { ...record.renewed, ms: record.renewed.ms - MINUTE_MS },
    }));
    shiftClock(-60 * MINUTE_MS);
    expect(presence.windows()).toEqual([]);
  });
});

it('knows which session was heard last when the clock was set back', () => {
  const { sessions } = useSandbox().store;
  sessions.put({ agent: 'claude', session: 'first', idle: true, pids: [] });
  shiftClock(-2 * MINUTE_MS);
  sessions.put({ agent: 'claude', session: 'second', idle: true, pids: [] });
  expect(sessions.list().map(({ session }) => session)).toEqual(['second', 'first']);
});

it('has a window show a request that is made after the clock was set back', async () => {
  const { store, workspace } = useSandbox();
  const frontEnd = { report() {}, folders: () => [] };
  const reviews = { onDidChange: new Emitter(frontEnd).event };
  const inbox = new Inbox(store, 'window', frontEnd, reviews);
  onTestFinished(() => inbox.dispose());
  const requests = [];
  inbox.onDidRequest(({ isNew }) => requests.push(isNew));
  shiftClock(-2 * MINUTE_MS);
  requestReview(openReview(store, ['plan.md'], workspace), { window: 'window' });
  inbox.start();
  await until('the review to be read', () => inbox.items().length > 0);
  expect(requests).toEqual([true]);
});
