import { expect, it } from 'vitest';
import { endAllowances } from '../../src/app/requests/allowances';
import { markOf } from '../../src/workspace/processes';
import { useKeptStore } from '../support/kept-store';

it("ends what is allowed for a session once its agent's process is gone, and not before", async () => {
  const { sandbox, store } = useKeptStore();
  const { id } = store.list().find(({ requests }) => requests);
  const { child, result } = sandbox.start(['60'], { command: ['sleep'] });
  const session = store.sessions.get(store.journal(id).review.session);
  store.sessions.put({ ...session, runner: markOf(child.pid) });
  const allowedNow = () => {
    endAllowances(store, id, { ifGone: true });
    return store.summary(id).requests.allowedTools;
  };
  expect(allowedNow()).toEqual(['Bash']);
  child.kill('SIGKILL');
  await result;
  expect(allowedNow()).toEqual([]);
});
