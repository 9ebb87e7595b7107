import { callingAgent } from '../../agents/agents';
import { replyToThread } from '../../app/comments';
import {
  EXIT,
  JSON_OPTION,
  printJson,
  printText,
  usageError,
  type Command,
  type ExitCode,
} from '../command';

export const reply: Command = {
  name: 'reply',
  usage: '<thread> <text>',
  arity: [2, 2],
  summary: 'Answer a thread, such as t3.',
  options: {
    resolve: { help: "Say that it is dealt with. This closes no thread of the user's." },
    json: JSON_OPTION,
  },

  run({ store, args: [thread = '', text = ''], flag }): ExitCode {
    if (!text.trim()) throw usageError('reply', 'The reply is empty.');
    const resolve = flag('resolve');
    const author = { role: 'agent' as const, name: callingAgent()?.name };
    const { review, isResolved, said } = replyToThread(store, { thread, author, text, resolve });
    if (flag('json')) printJson({ thread, review, resolved: isResolved });
    else printText(said);
    return EXIT.done;
  },
};
