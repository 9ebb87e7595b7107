import { capitalised, oneLine } from '../../text/words';
import { escaped, joined, named, quoted, withNote, type Part } from '../words';
import { choiceNamed, pickedChoices, withSuggested, type Choice, type Reply } from './reply-model';

/** Joins words with spaces, but none before a stop, and no stop after a value that `quoted` fenced. */
function phrase(parts: Part[]): string {
  return parts.reduce<string>((before, part) => {
    if (!part) return before;
    if (before.endsWith('\n')) return before + part.replace(/^[.,] ?/, '');
    return before === '' || /^[\n.,]/.test(part) ? before + part : `${before} ${part}`;
  }, '');
}

/** One instruction from its words, and after it the person's note if there is one. */
export function instruction(parts: Part[], note?: string): string {
  return phrase([...parts, withNote('', note).trimStart()]).trimEnd();
}

/** For an item on which nothing was decided: its note, if it has one. */
export function noteOnly(lead: string, note: string | undefined): string[] {
  return note?.trim() ? [withNote(lead, note)] : [];
}

/** The action that was picked for an item, and the agent's suggestion if that was another. */
export function decisionOn(
  actions: readonly Choice[],
  suggested: string | undefined,
  choice: string | undefined,
): { decided?: string; overruled?: string } {
  const all = withSuggested(actions, suggested);
  const action = all.find(({ value }) => value === choice);
  const isOverruled = suggested && choiceNamed(all, suggested) !== action;
  return {
    decided: action && capitalised(oneLine(action.label)),
    overruled: isOverruled ? `(you suggested ${named(suggested)})` : undefined,
  };
}

/** A reply as words for `instruction`. */
export function replyWords(choices: readonly Choice[], reply: Reply): Part[] {
  const picked = pickedChoices(choices, reply.choices).map(({ label, value }) =>
    named(label, label.startsWith(value) ? undefined : value),
  );
  const own = reply.text.trim();
  if (picked.length === 0) return [own ? quoted(own) : 'nothing'];
  return [picked.join(', '), own && 'and, in my own words,', own && quoted(own)];
}

/** Text of any length as Markdown that shows just that text, with its line breaks. */
export function plainLines(text: string): string {
  return text
    .trim()
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.split('\n').map(escaped).join('\\\n'))
    .join('\n\n');
}

export function plainFact(name: string, value: Part): Part {
  return value && value.trim() && `${escaped(name)}: ${plainLines(value)}`;
}

export function plainFacts(facts: readonly (readonly [string, string])[] = []): string {
  return escaped(facts.map((fact) => fact.join(': ')).join(' · '));
}

/** Blocks of Markdown as a list's item, beyond which a fence that is never closed cannot reach. */
export function plainItem(...blocks: Part[]): string {
  return `- ${joined('\n\n', ...blocks.map((block) => block && block.trimEnd())).replace(/\n(?=.)/g, '\n  ')}`;
}

/** The same as a quote, for a document's Markdown outside any item. */
export function plainQuote(markdown: string | undefined): Part {
  return markdown?.trim() && markdown.trimEnd().replace(/^/gm, '> ');
}

export function plainChoices(choices: readonly Choice[], picked: readonly string[]): string {
  const values = new Set(picked);
  return choices
    .map(({ value, label, description }) =>
      plainItem(`[${values.has(value) ? 'x' : ' '}] ${escaped(label)}`, description),
    )
    .join('\n');
}

export const strong = (text: string): string => `**${escaped(text)}**`;
