import type { VNode } from 'preact';
import {
  editedValue,
  formatCell,
  isNumeric,
  textToEdit,
  type Column,
} from '../../../src/core/widgets/kinds/data-table-model';
import { toneOf } from '../parts';
import { EditableCell } from '../parts/cells/editable-cell';

/** A text of this length or more is given room, and wraps. */
const LONG_TEXT = 20;

export const alignOf = (column: Column): string =>
  column.align ?? (isNumeric(column) ? 'right' : 'left');

interface CellProps {
  column: Column;
  rowName: string;
  original: string;
  value: string;
  onChange: (value: string | undefined) => void;
}

export function Cell({ column, rowName, original, value, onChange }: CellProps): VNode {
  const { type, editable, label } = column;
  const look = type === 'badge' && value ? `table-badge tone-${toneOf(undefined, value)}` : '';
  const shown = formatCell(value, column);
  const content = <span class={type === 'mono' ? 'mono' : look}>{shown}</span>;
  // An edit stays open to change even if the agent has since locked its column.
  return (
    <td
      class={Math.max(original.length, value.length) >= LONG_TEXT ? 'long' : undefined}
      style={{ '--align': alignOf(column) }}
    >
      {editable || value !== original ? (
        <EditableCell
          label={`${label} of ${rowName}`}
          text={textToEdit(value, column)}
          shown={shown}
          was={value === original ? undefined : formatCell(original, column)}
          onChange={(typed) => onChange(editedValue(typed, original, column))}
        >
          {content}
        </EditableCell>
      ) : (
        content
      )}
    </td>
  );
}
