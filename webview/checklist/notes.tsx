import type { VNode } from 'preact';
import { Attachments, ImagePicker } from '../comments/attachments';
import { TextField } from '../widgets/parts';
import { attach, detach, focusChecklist } from './actions';
import { change } from './model';

interface NotesProps {
  id: string;
  label: string;
  placeholder: string;
  note?: string;
  images?: string[];
}

/** What is typed is saved as it is, so leaving the box is all that there is to do. */
export function leaveBox(event: KeyboardEvent): void {
  const isDone = event.key === 'Enter' && (event.ctrlKey || event.metaKey);
  if (event.isComposing || !(isDone || event.key === 'Escape')) return;
  event.preventDefault();
  event.stopPropagation();
  focusChecklist();
}

export function Notes({ id, label, placeholder, note = '', images = [] }: NotesProps): VNode {
  return (
    <div class="check-notes" onKeyDown={leaveBox}>
      <TextField
        label={label}
        placeholder={placeholder}
        value={note}
        onChange={(text) => change(id, { note: text })}
      />
      <ImagePicker label="Add a screenshot" onFiles={(files) => attach(id, files)} />
      {note && <p class="printed">Note: {note}</p>}
      <Attachments images={images} onRemove={(name) => detach(id, name)} />
    </div>
  );
}
