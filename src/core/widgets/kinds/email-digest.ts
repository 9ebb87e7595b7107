import * as z from 'zod/mini';
import { capitalised, oneLine } from '../../text/words';
import { actionsOr } from '../actions';
import { header, itemsWithIds, label, numberFrom, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined, named } from '../words';
import {
  decisionOn,
  instruction,
  noteOnly,
  plainFact,
  plainItem,
  plainLines,
  strong,
} from './asking-words';

const nameOf = ({ from, subject }: { from: string; subject: string }): string =>
  `${from}: ${subject}`;

export const emailDigest = defineWidget({
  name: 'email-digest',
  use: 'Mail that you sorted into urgent, useful and noise, with something to do for each message.',
  schema: z.lazy(() => {
    const message = z.object({
      id: z.optional(label),
      from: label,
      subject: label,
      summary: z.optional(text),
      action: z.optional(text),
      ts: z.optional(text),
    });
    const messages = z._default(itemsWithIds(message, nameOf, 0), []);
    const count = z.optional(numberFrom(0));
    return z.pipe(
      z.object({
        ...header,
        title: z.optional(label),
        date: label,
        summary: z.optional(z.object({ urgent: count, useful: count, noise: count })),
        urgent: messages,
        useful: messages,
        noise_summary: z.optional(text),
        actions: actionsOr('reply', 'archive', 'keep', 'forward'),
      }),
      z.transform(({ urgent, useful, summary, noise_summary: remark, ...digest }) => {
        // An id has no section in it unless it must, so an answer follows a message that is moved.
        const taken = new Set(urgent.map(({ id }) => id));
        const apart = useful.map((it) =>
          taken.has(it.id) ? { ...it, id: `${it.id} (useful)` } : it,
        );
        const sections = [
          { name: 'urgent', count: summary?.urgent ?? urgent.length, messages: urgent },
          { name: 'useful', count: summary?.useful ?? useful.length, messages: apart },
          { name: 'noise', count: summary?.noise, messages: [], remark },
        ];
        return {
          ...digest,
          sections: sections.filter((it) => it.count || it.messages[0] || it.remark),
        };
      }),
    );
  }),
  example: `date: 2026-03-02
summary: { urgent: 1, useful: 1, noise: 23 }
urgent:
  - from: Certificate monitor
    subject: The certificate of api.example.com ends on Friday
    summary: Renewal failed twice because the DNS token was revoked.
    action: Issue a new token
    ts: "07:40"
useful:
  - from: Build service
    subject: Your week in builds
    summary: The median build went from nine minutes to six.
noise_summary: Mostly notices from bots about merged branches.`,
  heading: ({ title, subtitle, date }) =>
    title
      ? { title, subtitle: joined(' · ', date, subtitle) }
      : { title: `Email digest, ${date}`, subtitle },

  feedback: ({ sections, actions }, answer) =>
    sections.flatMap(({ name: section, messages }) =>
      messages.flatMap((message) => {
        const { id, from, subject, action: suggested } = message;
        const { choice, note } = answer.get(id) ?? {};
        const { decided, overruled } = decisionOn(actions, suggested, choice);
        const ownId = id.startsWith(nameOf(message).slice(0, 200)) ? undefined : id;
        const name = `${section} mail ${named(subject, ownId)} from ${oneLine(from)}`;
        return decided
          ? [instruction([`${decided}: the ${name}`, overruled, '.'], note)]
          : noteOnly(`The ${name}: not decided.`, note);
      }),
    ),

  plain: ({ sections, actions }, answer) =>
    sections
      .flatMap(({ name, count, messages, remark }) => [
        strong(joined(' ', capitalised(name), count !== undefined && `(${count})`)),
        ...messages.map(({ id, from, subject, summary, action, ts }) => {
          const { choice, note } = answer.get(id) ?? {};
          return plainItem(
            `${strong(subject)} · ${escaped(joined(' · ', from, ts))}`,
            summary && plainLines(summary),
            plainFact('Suggested', action),
            plainFact('Decided', decisionOn(actions, action, choice).decided),
            plainFact('Note', note),
          );
        }),
        ...(remark ? [plainLines(remark)] : []),
      ])
      .join('\n\n'),
});
