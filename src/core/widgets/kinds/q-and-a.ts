import * as z from 'zod/mini';
import type { Answer, AnswerEntry } from '../../answers';
import { header, itemsWithIds, label, oneOf, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined, named } from '../words';
import { choiceList, replyFrom } from './asking-fields';
import {
  instruction,
  noteOnly,
  plainChoices,
  plainFact,
  plainItem,
  replyWords,
  strong,
} from './asking-words';
import {
  isBlank,
  isSameReply,
  NO_REPLY,
  pickedChoices,
  replyIn,
  withWithdrawn,
  type Choice,
  type Reply,
} from './reply-model';

export interface Question {
  id: string;
  prompt: string;
  /** Markdown. */
  context?: string;
  isMultiple: boolean;
  /** With none, it is answered in words. */
  choices: Choice[];
  placeholder?: string;
  /** What it shows until the person answers. */
  preset: Reply;
  /** The preset was settled earlier, and so needs no confirming. */
  isDecided?: boolean;
  recommended?: Reply;
  /** Names, each with Markdown. */
  remarks?: [string, string][];
}

/** How the reply stands to what the agent had, as words for `instruction`. */
function againstAgent(question: Question, reply: Reply): (string | false | undefined)[] {
  const { choices, preset, isDecided, recommended = NO_REPLY } = question;
  if (isSameReply(reply, preset)) return ['Your default is confirmed.'];
  if (!isBlank(preset))
    return [isDecided ? 'This replaces' : 'Your default was', ...replyWords(choices, preset), '.'];
  if (isBlank(recommended)) return [];
  return isSameReply(reply, recommended)
    ? ['That is what you recommended.']
    : ['You recommended', ...replyWords(choices, recommended), '.'];
}

function pointsOn(question: Question, entry: AnswerEntry = {}): string[] {
  const { id, prompt, choices, preset, isDecided } = question;
  const [name, reply] = [named(prompt, id), replyIn(entry)];
  const isNews =
    reply && !(isDecided && isSameReply(reply, preset)) && !(isBlank(reply) && isBlank(preset));
  if (!isNews)
    return noteOnly(`${name}: ${isDecided ? 'as decided' : 'not answered'}.`, entry.note);
  const words = [`${name}: my answer is`, ...replyWords(choices, reply), '.'];
  return [instruction([...words, ...againstAgent(question, reply)], entry.note)];
}

export function questionFeedback(
  { questions }: { questions: Question[] },
  answer: Answer,
): string[] {
  return questions.flatMap((question) => pointsOn(question, answer.get(question.id)));
}

/** All of a question but its prompt, as blocks of Markdown. */
export function plainQuestion(question: Question, entry: AnswerEntry = {}): string {
  const { context, choices, preset, isDecided, recommended = NO_REPLY, remarks = [] } = question;
  const reply = replyIn(entry) ?? (isDecided ? preset : NO_REPLY);
  const textOf = (given: Reply): string =>
    joined(
      ', ',
      pickedChoices(choices, given.choices).map((it) => it.label),
      given.text,
    );
  return joined(
    '\n\n',
    context?.trimEnd(),
    remarks.map(([name, remark]) => `${escaped(name)}: ${remark}`),
    plainChoices(withWithdrawn(choices, reply.choices), reply.choices),
    !isDecided && plainFact('Default', textOf(preset)),
    plainFact('Recommended', textOf(recommended)),
    isBlank(reply) ? '*Not answered.*' : plainFact('Answer', reply.text),
    plainFact('Note', entry.note),
  );
}

export const qAndA = defineWidget<{ title: string; subtitle?: string; questions: Question[] }>({
  name: 'q-and-a',
  use: 'Questions that you need answered before you go on: one choice, several, or free text.',
  schema: z.lazy(() =>
    z.object({
      ...header,
      questions: itemsWithIds(
        z.pipe(
          z.object({
            id: z.optional(label),
            prompt: label,
            context: z.optional(text),
            kind: z.optional(oneOf('free', 'single', 'multi')),
            choices: choiceList(),
            default_answer: z.optional(z.unknown()),
            placeholder: z.optional(text),
          }),
          z.transform(({ kind, default_answer: given, ...question }) => {
            const preset = replyFrom(given, question.choices);
            const isMultiple = kind ? kind === 'multi' : Array.isArray(given);
            if (!isMultiple) preset.choices.splice(1);
            return { ...question, isMultiple, preset };
          }),
        ),
        ({ prompt }) => prompt,
      ),
    }),
  ),
  example: `title: Before I add rate limits
questions:
  - id: scope
    prompt: What is a limit counted against?
    context: Offices often share one address.
    kind: single
    choices:
      - { value: key, label: The API key }
      - { value: address, label: The client's address }
    default_answer: key
  - id: exempt
    prompt: Which routes have no limit?
    kind: multi
    choices: [Health checks, Webhooks, Static files]
  - id: message
    prompt: What should a refused caller be told?
    placeholder: One sentence`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  feedback: questionFeedback,
  plain: ({ questions }, answer) =>
    questions
      .map((question) =>
        plainItem(strong(question.prompt), plainQuestion(question, answer.get(question.id))),
      )
      .join('\n\n'),
});
