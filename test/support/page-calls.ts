import { onTestFinished } from 'vitest';
import { PageSession } from '../../src/app/page-session';
import { decide } from '../../src/app/decide';
import { describeError } from '../../src/core/errors';

/** The host's end of a page, with `call` for what the page would ask. A failure rejects with its words. */
export function pageOn(live) {
  const replies = new Map();
  const session = new PageSession(live, {
    post: (message) => replies.set(message.id, message),
    explain: describeError,
    refresh: () => live.refresh(),
    isDelivering: () => false,
    folders: () => [],
    decide: (choice) => decide(live, choice),
    handlers: {},
  });
  onTestFinished(() => session.dispose());
  let lastId = 0;
  async function call(name, input = null) {
    const id = ++lastId;
    await session.receive({ id, call: name, input });
    const { type, message, output } = replies.get(id);
    if (type === 'error') throw new Error(message);
    return output;
  }
  return { session, call };
}
