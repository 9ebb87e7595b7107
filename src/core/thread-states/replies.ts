import type { Thread } from '../model';

const ENDS_AS_QUESTION = /[?？]\s*$/;
/** A request that is put politely asks for a change, and no reply settles it. */
const POLITE_REQUEST =
  /\b(?:(?:can|could|would|will|should|shall)(?:n['’]t|['’]t)? (?:you|we)|please|why not|why don['’]t|(?:how|what) about|maybe|instead)\b/i;

/** The agent's replies since anyone else last wrote in a thread. */
function latestReplies({ messages }: Thread): Thread['messages'][number][] {
  return messages.slice(messages.findLastIndex(({ author }) => author.role !== 'agent') + 1);
}

/** Whether the agent's last word on a thread is that it is dealt with. */
export function isClaimed(thread: Thread): boolean {
  return latestReplies(thread).some(({ claimsFixed }) => claimsFixed);
}

/** Whether a thread is a question, the agent's or anyone else's, that has a reply. */
export function isAnswered(thread: Thread): boolean {
  const { kind, finding, messages } = thread;
  if (!finding && messages[0].author.role === 'agent')
    return messages.some(({ author }) => author.role !== 'agent');
  if (latestReplies(thread).length === 0) return false;
  if (finding) return finding.ruling === 'questioned';
  const said = messages.filter(({ author }) => author.role !== 'agent');
  const isQuestion = ({ text }: Thread['messages'][number]): boolean =>
    ENDS_AS_QUESTION.test(text) && !POLITE_REQUEST.test(text);
  // A comment is a question if all that was said in it is one. "Fixed" does not answer it.
  if (kind === 'comment') return !isClaimed(thread) && said.every(isQuestion);
  return kind === 'explain';
}
