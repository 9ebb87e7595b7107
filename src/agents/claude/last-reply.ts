import { asString } from '../../core/json';
import { asRecord, recordsFromEnd, recordsOf } from '../jsonl';

export function lastReplyIn(transcript: string): string | undefined {
  for (const { type, message, isSidechain } of recordsFromEnd(transcript, ['"assistant"'])) {
    const texts = recordsOf(asRecord(message).content).flatMap(({ text }) => asString(text) ?? []);
    if (type === 'assistant' && !isSidechain && texts.join('').trim()) return texts.join('\n\n');
  }
  return undefined;
}
