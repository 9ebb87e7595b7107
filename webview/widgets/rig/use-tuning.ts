import { useState } from 'preact/hooks';
import type { AnswerChange, AnswerEntry } from '../../../src/core/answers';
import {
  chosenVariant,
  defaultsOf,
  ENTRY,
  startValues,
  valuesOf,
  type Rig,
  type Scene,
  type Values,
} from '../../../src/core/rigs/model';
import { answerOf, setEntries } from '../../state/answers';
import type { ViewProps } from '../parts';

/** Changes to one control with no longer pause between them are one step to undo. */
const SAME_STEP_MS = 700;
const SETTLE_MS = 250;
const MOST_REPORT = 4000;

interface Tuning {
  set: (control: string, value: string) => void;
  setAll: (values: Values) => void;
  undo: () => void;
  canUndo: boolean;
  /** What the preview makes of the values. */
  report: (text: string) => void;
}

/** Stores a rig's values, of which only those that differ from the defaults have an entry. */
export function useTuning({ spec: rig, target }: ViewProps<Rig>, onSettled?: () => void): Tuning {
  const [steps, setSteps] = useState<{ values: Values; variant?: Scene }[]>([]);
  const [last] = useState({ control: '', at: 0, timer: 0, report: '' });
  /** Entries from before the agent changed a default. Coming back to that leaves the answer as it was sent. */
  const [settled] = useState(() => new Map<string, AnswerEntry>());
  const current = (): Values => valuesOf(rig, answerOf(target.key));
  const chosen = (): Scene | undefined => chosenVariant(rig, answerOf(target.key));
  const defaults = defaultsOf(rig);

  const reportEntry = (values: Values): AnswerChange['entries'] => {
    const text = [...values].some(([id, value]) => value !== defaults.get(id)) ? last.report : '';
    return text === (answerOf(target.key).get(ENTRY.report)?.text ?? '')
      ? []
      : [[ENTRY.report, text ? { text } : null]];
  };
  const store = (changes: Values, variant: Scene | undefined, isBatched: boolean): void => {
    const [start, own] = [startValues(rig, variant), new Map(variant?.values)];
    const entries = [...changes].map(([id, text]): AnswerChange['entries'][number] => {
      const name = ENTRY.value(id, own.has(id) ? variant?.id : undefined);
      const [entry, was] = [answerOf(target.key).get(name), start.get(id)];
      if (entry && entry.was !== was) settled.set(name, entry);
      return [name, text === was ? (settled.get(name) ?? null) : { text, was }];
    });
    setEntries(target, [...entries, ...reportEntry(new Map([...current(), ...changes]))], {
      isBatched,
    });
    clearTimeout(last.timer);
    if (onSettled) last.timer = setTimeout(onSettled, isBatched ? SETTLE_MS : 0);
  };
  const beginStep = (control: string): void => {
    const isSameStep =
      control !== '' && control === last.control && Date.now() - last.at < SAME_STEP_MS;
    if (!isSameStep) setSteps([...steps, { values: current(), variant: chosen() }]);
    Object.assign(last, { control, at: Date.now() });
  };

  return {
    set(control, value): void {
      beginStep(control);
      store(new Map([[control, value]]), chosen(), true);
    },
    setAll(values): void {
      beginStep('');
      store(values, chosen(), false);
    },
    undo(): void {
      const before = steps.at(-1);
      setSteps(steps.slice(0, -1));
      last.control = '';
      if (before) store(before.values, before.variant, false);
    },
    canUndo: steps.length > 0,
    report(text): void {
      last.report = text.slice(0, MOST_REPORT);
      // A preview that has only loaded must not make an answer that was sent unsent.
      const entries = last.at > 0 ? reportEntry(current()) : [];
      if (entries.length > 0) setEntries(target, entries, { isBatched: true });
    },
  };
}
