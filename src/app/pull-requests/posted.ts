import { messageKey, type Review, type Thread } from '../../core/model';
import { digest } from './marks';

/** The indexes of the messages that a push posts. What a model answered was for the person alone. */
export function postable({ messages }: Thread): number[] {
  return messages.flatMap(({ isModelAnswer }, index) => (isModelAnswer ? [] : index));
}

/** Says that the person's words in a thread are on a pull request, if any are, and whether a push has more. */
export function postedLabel({ pullRequests }: Review, thread: Thread): string | undefined {
  for (const [url, links] of pullRequests) {
    const messages = postable(thread).flatMap((message) => {
      const said = thread.messages[message];
      return said ? { ...said, link: links.get(messageKey({ thread: thread.id, message })) } : [];
    });
    const isOwn = ({ author }: (typeof messages)[number]): boolean =>
      author.role === 'person' || thread.finding !== undefined;
    if (!messages.some((message) => message.link?.post && isOwn(message))) continue;
    const isBehind = messages.some(({ text, link }) => link?.here !== digest(text));
    return `Posted to pull request #${url.split('/').at(-1)}${isBehind ? ', changed since' : ''}`;
  }
  return undefined;
}
