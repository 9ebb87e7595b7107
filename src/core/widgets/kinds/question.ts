import * as z from 'zod/mini';
import { MAX_ACROSS } from '../../limits';
import { parseMarkdown } from '../../markdown/parse';
import { plainText } from '../../markdown/tree';
import { defineWidget, type Widget } from '../widget';
import { complain } from './cross-references';
import { plainQuote } from './asking-words';
import { plainQuestion, questionFeedback, type Question } from './q-and-a';
import { readQuestionBody, type QuestionBody } from './question-body';
import { choiceNamed, type Choice } from './reply-model';

/* Plannotator's question blocks. Each is a q-and-a of one question, which is its heading. */

export interface QuestionSpec {
  questions: [Question];
}

/** A line of Markdown as it reads. What looks like a list's item, such as "1. Why?", stays whole. */
function withoutMarkup(line: string): string {
  try {
    return plainText(parseMarkdown(`# ${line.replace(/^#+\s/, '')} #`).blocks).trim() || line;
  } catch {
    return line;
  }
}

/** A question or a label is shown as text alone, so one with a link or an image leads what is below it. */
function withLinksOf(line: string, below: string): string | undefined {
  return `${line.includes('](') ? `${line}\n\n` : ''}${below}`.trim() || undefined;
}

/** The choice that these words name: by its label, its label's start, or its label and then a reason. */
function choiceMeant(choices: Choice[], words: string): Choice | undefined {
  const said = words.trim().replace(/\.$/, '').toLowerCase();
  const goesOn = (longer: string, start: string): boolean =>
    longer.startsWith(start) && !/^[\p{L}\p{N}]/u.test(longer.slice(start.length));
  const [begun, another] = choices.filter(({ label }) => label.toLowerCase().startsWith(said));
  const [quoted] = choices
    .filter(({ label }) => goesOn(said, label.toLowerCase()))
    .sort((a, b) => b.label.length - a.label.length);
  return choiceNamed(choices, said) ?? (said && !another ? begun : undefined) ?? quoted;
}

/** What is recommended, and whether the choices say all that the line does. */
function recommendation(
  line: string,
  choices: Choice[],
  isMultiple: boolean,
): { values: string[]; isAll: boolean } {
  const isJust = (choice: Choice | undefined, words: string): boolean =>
    choice !== undefined && words.trim().replace(/\.$/, '').length <= choice.label.length;
  const isOne = !isMultiple || isJust(choiceMeant(choices, line), line);
  const parts = isOne ? [line] : line.split(line.includes(';') ? ';' : /,(?: and )?| and /);
  const meant = parts.map((part) => choiceMeant(choices, part));
  return {
    values: [...new Set(meant.flatMap((choice) => choice?.value ?? []))],
    isAll: parts.every((part, index) => isJust(meant[index], part)),
  };
}

function questionOf(body: QuestionBody, isMultiple: boolean): Question {
  const prompt = withoutMarkup(body.question ?? '');
  const choices = body.choices.map(({ label, description }) => {
    const shown = withoutMarkup(label);
    return { value: shown, label: shown, description: withLinksOf(label, description) };
  });
  const ticked = choices.filter((_choice, index) => body.choices[index]?.isTicked);
  const remarks = body.remarks.map(([name, text]): [string, string] => [name, text.trim()]);
  const advice = remarks.find(([name]) => name === 'Recommended');
  const line = advice?.[1] ? withoutMarkup(advice[1].replaceAll('\n', ' ')) : '';
  const { values, isAll } = recommendation(line, choices, isMultiple);
  return {
    id: prompt,
    prompt,
    context: withLinksOf(body.question ?? '', body.context),
    isMultiple,
    choices,
    preset: { choices: ticked.map(({ value }) => value), text: '' },
    isDecided: ticked.length > 0,
    recommended: { choices: values, text: values.length > 0 ? '' : line },
    remarks: remarks.filter((remark) => remark !== advice || (values.length > 0 && !isAll)),
  };
}

function questionWidget(name: string, use: string, example: string): Widget<QuestionSpec> {
  const isMultiple = name === 'question-multi';
  const checked = (source: string, context: z.core.ParsePayload): QuestionSpec => {
    const body = readQuestionBody(source);
    if (body.choices.length > MAX_ACROSS) {
      complain(context, [], `may have at most ${MAX_ACROSS} choices`);
      return z.NEVER;
    }
    const question = questionOf(body, isMultiple);
    const labels = question.choices.map(({ label }) => label);
    const repeated = labels.find((label, index) => labels.indexOf(label) < index);
    if (!body.question) complain(context, [], 'must begin with the question');
    if (repeated) complain(context, [], `has the choice "${repeated}" twice`);
    if (!isMultiple && question.preset.choices.length > 1)
      complain(context, [], 'has several choices ticked. Tick one, or use :::question-multi');
    return { questions: [question] };
  };
  return defineWidget<QuestionSpec>({
    name,
    use: `${use} Its body is Markdown, between \`:::${name}\` and \`:::\`.`,
    schema: z.lazy(() => z.pipe(z.string(), z.transform(checked))),
    example,
    read: (body) => body,
    heading: ({ questions: [{ prompt }] }) => ({ title: prompt }),
    feedback: questionFeedback,
    plain: ({ questions: [question] }, answer) =>
      plainQuestion(
        { ...question, context: plainQuote(question.context) || undefined },
        answer.get(question.id),
      ),
  });
}

export const QUESTIONS = [
  questionWidget(
    'question',
    'One question with one choice to make.',
    `Where do uploads go?

They are on the web server's disk now, which a second server cannot read.

- [ ] Object storage — scales, and adds a bill
- [ ] A shared volume — no change to the code

Recommended: Object storage
Stakes: Files that are already there must be moved.
Reversible: Yes, with a second move.`,
  ),
  questionWidget(
    'question-multi',
    'One question with any number of choices to make.',
    `Which formats does the export need?

- [ ] CSV
- [ ] JSON
- [ ] Parquet

Recommended: CSV, JSON`,
  ),
  questionWidget(
    'question-text',
    'One question that is answered in words.',
    `What should the new command be called?

Recommended: prune`,
  ),
];
