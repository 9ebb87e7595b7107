import { signal } from '@preact/signals';
import { describeError } from '../../src/core/errors';
import { NOT_ANSWERING } from '../client';
import { NOT_CONNECTED } from '../transport';
import { refusedAnswers, saveAnswers } from './answers';
import { unreadableSnapshot } from './host';

/** What the agent acts on: a verdict, or the answer to a request. It goes now or never. */
interface Choice {
  name: 'verdict' | 'answer';
  /** Whether the review, as the page has it, still waits for it. */
  isOpen: () => boolean;
}

/** The last choice, if it found no host. The person is told until it is made again. */
export const lostChoice = signal<Choice | undefined>(undefined);

/** Runs `send` once the host has the answers, unless the agent would get others than the page showed. */
export async function sendChoice(choice: Choice, send: () => Promise<unknown>): Promise<void> {
  const refusal = (reason: string): Error =>
    new Error(`Your ${choice.name} was not sent: ${reason}`);
  const refusedBefore = refusedAnswers.value;
  lostChoice.value = undefined;
  try {
    await saveAnswers();
    if (unreadableSnapshot.value) throw refusal('this page is out of date.');
    if (refusedAnswers.value !== refusedBefore)
      throw refusal('something was answered elsewhere meanwhile. Look at it, and try again.');
    await send();
  } catch (error) {
    const message = describeError(error);
    if (message !== NOT_ANSWERING && !message.startsWith(NOT_CONNECTED)) throw error;
    lostChoice.value = choice;
  }
}
