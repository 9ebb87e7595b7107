import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { TextField, ToolButton } from '..';

interface NotedRowProps {
  about: string;
  /** How many cells `children` has. */
  cells: number;
  note: string | undefined;
  onNote: (note: string) => void;
  children: ComponentChildren;
}

/** A row of a `CellGrid`, with a last cell that opens a note under it. */
export function NotedRow({ about, cells, note = '', onNote, children }: NotedRowProps): VNode {
  // Counted, so that each press brings the focus to the box.
  const [presses, setPresses] = useState(0);
  const [wasEdited, setEdited] = useState(false);
  return (
    <>
      <tr>
        {children}
        <td class="row-tool">
          <ToolButton
            icon="edit"
            label={`${note ? 'Edit the' : 'Add a'} note on ${about}`}
            onClick={() => setPresses(presses + 1)}
          />
        </td>
      </tr>
      {(note !== '' || presses > 0 || wasEdited) && (
        <tr class="row-note">
          <td colSpan={cells + 1}>
            <TextField
              key={presses}
              label={`Note on ${about}`}
              placeholder="A note for the agent"
              value={note}
              takesFocus={presses > 0}
              onChange={(text) => {
                setEdited(true);
                onNote(text);
              }}
            />
          </td>
        </tr>
      )}
    </>
  );
}
