import type { AnswerEntry } from '../../answers';

/* What questions and a form's fields have in common. */

export interface Choice {
  value: string;
  label: string;
  /** Markdown. */
  description?: string;
}

/** The values that are picked, and the words that are typed. */
export interface Reply {
  choices: string[];
  text: string;
}

export const NO_REPLY: Reply = { choices: [], text: '' };

/** The same for any letter case, and for a letter and its accent as one character or as two. */
export const folded = (word: string): string => word.trim().normalize().toLowerCase();

/** Agents name a choice by its value or by its label, and in any case. */
export function choiceNamed<Known extends Choice>(
  choices: readonly Known[],
  name: string | undefined,
): Known | undefined {
  const lower = name === undefined ? undefined : folded(name);
  return (
    choices.find(({ value }) => value === name) ??
    choices.find(({ value, label }) => [value, label].some((it) => folded(it) === lower))
  );
}

/** An item's actions. A suggestion in the agent's own words is one more, so that it can be taken. */
export function withSuggested<Action extends Choice>(
  actions: readonly Action[],
  suggested: string | undefined,
): readonly (Action | Choice)[] {
  const isNew = suggested?.trim() && !choiceNamed(actions, suggested);
  return suggested && isNew ? [{ value: suggested, label: suggested }, ...actions] : actions;
}

/** The person's own reply. It is the same as the agent's only if they confirmed that. */
export function replyIn({ choices, text }: AnswerEntry = {}): Reply | undefined {
  if (choices === undefined && text === undefined) return undefined;
  return { choices: choices ?? [], text: text ?? '' };
}

export function isBlank({ choices, text }: Reply): boolean {
  return choices.length === 0 && !text.trim();
}

export function isSameReply(a: Reply, b: Reply): boolean {
  const others = new Set(b.choices);
  return (
    a.text === b.text &&
    a.choices.length === b.choices.length &&
    a.choices.every((value) => others.has(value))
  );
}

export const UNANSWERED: AnswerEntry = { choices: undefined, text: undefined };

/** The entry's fields for a reply that was edited: none once it is back at the agent's. */
export function editedReply(preset: Reply, reply: Reply): AnswerEntry {
  return isSameReply(preset, reply) ? UNANSWERED : reply;
}

/** The choices, and after them any that were picked before a revision took them away. */
export function withWithdrawn(choices: readonly Choice[], picked: readonly string[]): Choice[] {
  const offered = new Set(choices.map(({ value }) => value));
  const gone = picked.filter((value) => !offered.has(value));
  return [...choices, ...gone.map((value) => ({ value, label: `${value} (no longer offered)` }))];
}

export function pickedChoices(choices: readonly Choice[], picked: readonly string[]): Choice[] {
  const values = new Set(picked);
  return withWithdrawn(choices, picked).filter(({ value }) => values.has(value));
}
