import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { announcement } from '..';

interface EditableCellProps {
  /** Which cell it is, for a screen reader. */
  label: string;
  /** What the box holds when it opens. */
  text: string;
  /** The words of `children`. */
  shown: string;
  /** The agent's value as it is shown, if the person has changed it. */
  was?: string;
  /** Says what is wrong with a text, if anything is. */
  problemOf?: (text: string) => string | undefined;
  /** Called at every key, so that nothing typed is lost. */
  onChange: (text: string) => void;
  children: ComponentChildren;
}

/** A value in a `CellGrid` that turns into a box. Enter or leaving it keeps the edit; Escape undoes it. */
export function EditableCell(props: EditableCellProps): VNode {
  const { label, text, shown, was, problemOf, onChange, children } = props;
  const [edit, setEdit] = useState<{ before: string; typed: string } | undefined>(undefined);
  const button = useRef<HTMLButtonElement>(null);
  const box = useRef<HTMLTextAreaElement>(null);
  const change = was === undefined ? '' : ` was ${was || 'empty'}`;
  const problem = edit && problemOf?.(edit.typed);
  useLayoutEffect(() => {
    box.current?.focus();
    box.current?.select();
  }, [edit === undefined]);

  const type = (before: string, typed: string): void => {
    setEdit({ before, typed });
    // The 12 on the way to "12x" was never meant.
    onChange(problemOf?.(typed) ? before : typed);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, shiftKey, isComposing } = event;
    if (!edit || isComposing) return;
    // Tab goes on to the grid, which moves to the next cell.
    if (key === 'Tab') return button.current?.focus();
    if (key !== 'Escape' && (key !== 'Enter' || shiftKey)) return;
    event.preventDefault();
    event.stopPropagation();
    if (key === 'Enter' && problem) return void (announcement.value = problem);
    if (key === 'Escape' && edit.typed !== edit.before) onChange(edit.before);
    button.current?.focus();
    setEdit(undefined);
  };

  return (
    <div class={was === undefined ? 'cell' : 'cell edited'}>
      <button
        ref={button}
        type="button"
        aria-label={`${label}: ${shown || 'empty'}${change}`}
        title="Edit"
        onClick={() => setEdit({ before: text, typed: text })}
      >
        {children}
        {change && <small>{change}</small>}
      </button>
      {edit && (
        <textarea
          ref={box}
          rows={1}
          aria-label={label}
          aria-invalid={problem !== undefined}
          value={edit.typed}
          onInput={({ currentTarget }) => type(edit.before, currentTarget.value)}
          onKeyDown={onKeyDown}
          onBlur={() => setEdit(undefined)}
        />
      )}
      {problem && <small role="alert">{problem}</small>}
    </div>
  );
}
