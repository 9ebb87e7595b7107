import * as z from 'zod/mini';
import type { AnswerEntry } from '../../answers';
import { flag, header, itemsWithIds, label, text } from '../fields';
import { defineWidget } from '../widget';
import { joined, named, quoted } from '../words';
import { passage } from './asking-fields';
import { instruction, noteOnly, plainFact, plainItem, plainLines } from './asking-words';

interface Segment {
  id: string;
  text: string;
}

/** An entry's `text` is the segment as the person rewrote it, and its `flag` strikes the segment out. */
function pointsOn({ id, text: old }: Segment, entry: AnswerEntry = {}): string[] {
  const { text: now = old, flag: isStruck, note } = entry;
  const hasOwnId = !id.startsWith(old.trim().slice(0, 200));
  const target = hasOwnId ? [`segment ${named(id)},`, quoted(old)] : [quoted(old)];
  if (isStruck || (now !== old && !now.trim())) {
    const draft =
      now !== old && now.trim() ? ['I had first rewritten it as', quoted(now), '.'] : [];
    return [instruction(['Delete', ...target, '.', ...draft], note)];
  }
  if (now === old) return noteOnly(`On ${named(old, id)}.`, note);
  return [instruction(['Replace', ...target, hasOwnId && ',', 'with', quoted(now), '.'], note)];
}

export const textRedline = defineWidget({
  name: 'text-redline',
  use: 'A draft in paragraphs, for the person to rewrite, strike out or remark on one by one.',
  schema: z.lazy(() =>
    z.object({
      ...header,
      segments: itemsWithIds(
        z.object({
          id: z.optional(label),
          text: passage,
          note: z.optional(text),
          locked: z.optional(flag),
        }),
        (segment) => segment.text,
      ),
    }),
  ),
  example: `title: Notice of maintenance
segments:
  - id: when
    text: The service will be unavailable for a short while on Sunday morning.
    note: I do not know the hour yet.
  - id: effect
    text: Requests that arrive in that time are queued and answered afterwards.
  - id: legal
    text: This window does not count against the uptime agreement.
    locked: true`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  feedback: ({ segments }, answer) =>
    segments.flatMap((segment) => pointsOn(segment, answer.get(segment.id))),

  plain: ({ segments }, answer) =>
    segments
      .map(({ id, text: old, note: remark, locked }) => {
        const { text: now = old, flag: isStruck, note } = answer.get(id) ?? {};
        const isGone = isStruck || !now.trim();
        const asides = [
          !isGone && now !== old && plainFact('Was', old),
          isGone && now !== old && plainFact('First rewritten as', now),
          locked && 'Locked',
          plainFact("The agent's note", remark),
          plainFact('Note', note),
        ];
        return joined(
          '\n\n',
          isGone ? plainLines(old).replace(/^.+?(?=\\?$)/gm, '~~$&~~') : plainLines(now),
          joined('\n', ...asides.map((aside) => aside && plainItem(aside))),
        );
      })
      .join('\n\n'),
});
