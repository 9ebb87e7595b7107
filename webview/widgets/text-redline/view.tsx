import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AnswerEntry } from '../../../src/core/answers';
import type { textRedline } from '../../../src/core/widgets/kinds/text-redline';
import type { SpecOf } from '../../../src/core/widgets/widget';
import {
  addStyles,
  NoteField,
  RestoreButton,
  TextField,
  ToneLabel,
  ToolButton,
  WordMarks,
  type ViewProps,
} from '../parts';
import css from './redline.part.css';

addStyles(css);

type Spec = SpecOf<typeof textRedline>;

export function View({ spec, answer, set }: ViewProps<Spec>): VNode {
  return (
    <div class="rows">
      {spec.segments.map((segment, index) => (
        <Segment
          key={segment.id}
          segment={segment}
          name={`paragraph ${index + 1}`}
          entry={answer.get(segment.id)}
          onChange={(patch) => set(segment.id, patch)}
        />
      ))}
    </div>
  );
}

interface SegmentProps {
  segment: Spec['segments'][number];
  name: string;
  entry: AnswerEntry | undefined;
  onChange: (patch: AnswerEntry) => void;
}

function Segment({ segment, name, entry = {}, onChange }: SegmentProps): VNode {
  const { text: now = segment.text, flag: isStruck = false, note } = entry;
  const [isEditing, setEditing] = useState(false);
  // What was changed before a revision locked the segment can still be taken back.
  const isLocked = segment.locked && now === segment.text && !isStruck;
  const toggleEditor = (): void => {
    setEditing(!isEditing);
    if (isStruck) onChange({ flag: undefined });
  };
  const toggleStrike = (): void => {
    setEditing(false);
    onChange({ flag: isStruck ? undefined : true });
  };
  // A drag that selects words, to comment on them, ends in a click.
  const editOnClick = (): void => {
    if (!isLocked && !isStruck && getSelection()?.isCollapsed !== false) setEditing(true);
  };
  const closeOnEscape = (event: KeyboardEvent & { currentTarget: HTMLElement }): void => {
    if (event.key !== 'Escape' || event.isComposing || !isEditing) return;
    setEditing(false);
    event.currentTarget.querySelector('button')?.focus();
  };
  return (
    <div onKeyDown={closeOnEscape}>
      <div class="redline-text" onClick={editOnClick}>
        <WordMarks before={segment.text} after={isStruck ? '' : now} />
      </div>
      {isEditing && (
        <TextField
          label={`Text of ${name}`}
          value={now}
          takesFocus
          onChange={(text) => onChange({ text: text === segment.text ? undefined : text })}
        />
      )}
      <div class="row-controls redline-tools">
        <span class="muted">{segment.note}</span>
        {isLocked ? (
          <ToneLabel tone="plain">Locked</ToneLabel>
        ) : (
          <>
            <ToolButton
              icon="edit"
              label={`Edit ${name}`}
              pressed={isEditing}
              onClick={toggleEditor}
            />
            <ToolButton
              icon="strikethrough"
              label={`Strike out ${name}`}
              pressed={isStruck}
              onClick={toggleStrike}
            />
          </>
        )}
        {now !== segment.text && (
          <RestoreButton about={name} edited={now} onChange={(text) => onChange({ text })} />
        )}
        <NoteField about={name} value={note} onChange={(words) => onChange({ note: words })} />
      </div>
    </div>
  );
}
