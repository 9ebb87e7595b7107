export const PLAN =
  '# Add login\n\nStore the tokens in\nlocalStorage.\n\nRetry twice. Log it. Retry twice.\n\nShip on Friday.\n';

export const finding = (quote, comment, more = {}) => ({
  type: 'risk',
  severity: 'medium',
  quote,
  comment,
  ...more,
});

export const critiqueOf = (...findings) =>
  JSON.stringify({ assessment: 'Sound, but for its storage.', findings });

/** C1 and C2 can be placed, and C3 cannot. */
export const CRITIQUE = critiqueOf(
  finding('Ship on Friday', 'Nobody is on call.'),
  finding('tokens in localStorage', 'Any script can read them.', {
    severity: 'high',
    type: 'security',
    suggestion: 'tokens in a cookie',
  }),
  finding('Keep them forever', 'They never expire.', { severity: 'low' }),
);

/** A model that gives these replies in turn. One may be an error, or a function of the question. */
export function scripted(replies, more = {}) {
  const asked = [];
  const send = async (question) => {
    asked.push(question);
    const next = replies.length > 1 ? replies.shift() : replies[0];
    if (next instanceof Error) throw next;
    return {
      text: typeof next === 'function' ? await next(question) : next,
      session: `s${asked.length}`,
    };
  };
  return {
    id: 'scripted',
    name: 'Scripted',
    mostInput: 100_000,
    hasTools: false,
    asked,
    send,
    ...more,
  };
}
