import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { codeReview } from '../../../src/core/widgets/kinds/code-review';
import { fileEntry, rowsOf, type Row } from '../../../src/core/widgets/kinds/code-review-model';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, NoteField, Prose, TextField, useHighlighted, type ViewProps } from '../parts';
import css from './excerpt.part.css';

addStyles(css);

type Spec = SpecOf<typeof codeReview>;
type ExcerptProps = Omit<ViewProps<Spec>, 'spec'> & { file: Spec['files'][number] };

const SIGNS = { added: '+', removed: '−' };
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, End: Infinity, Home: -Infinity };

export function View({ spec, ...props }: ViewProps<Spec>): VNode {
  return (
    <>
      {spec.files.map((file) => (
        <Excerpt key={file.id} file={file} {...props} />
      ))}
    </>
  );
}

function Excerpt({ file, answer, set }: ExcerptProps): VNode {
  const rows = useMemo(() => rowsOf(file), [file]);
  // highlight.js knows languages by their extensions too.
  const language = file.language ?? file.path.split(/[\\/.]/).at(-1) ?? '';
  const lines = useHighlighted(rows.map(({ text }) => text).join('\n'), language);
  // One line's number is a tab stop, and the arrows lead to the others.
  const [stop, setStop] = useState(0);
  const [writingOn, setWritingOn] = useState<string | undefined>(undefined);

  const step = (event: KeyboardEvent & { currentTarget: HTMLElement }, from: number): void => {
    const by = STEPS[event.key];
    if (by === undefined) return;
    event.preventDefault();
    const numbers = event.currentTarget.closest('.excerpt')?.querySelectorAll('.excerpt-number');
    (numbers?.[Math.max(0, Math.min(rows.length - 1, from + by))] as HTMLElement).focus();
  };
  const write = ({ id }: Row, button: HTMLElement): void => {
    setWritingOn(id);
    button.closest('.excerpt-row')?.querySelector('textarea')?.focus();
  };
  const leaveOnEscape = (event: KeyboardEvent & { currentTarget: HTMLElement }): void => {
    if (event.key !== 'Escape' || event.isComposing) return;
    event.currentTarget.closest('.excerpt-row')?.querySelector('button')?.focus();
    setWritingOn(undefined);
  };

  return (
    <div
      class="excerpt"
      role="group"
      aria-label={file.path}
      style={{ '--digits': String(rows.at(-1)?.number).length }}
    >
      <div class="row-controls">
        <strong class="mono">{file.path}</strong>
        <small class="muted">{file.language}</small>
        <NoteField
          about={file.path}
          value={answer.get(fileEntry(file))?.note}
          onChange={(note) => set(fileEntry(file), { note })}
        />
      </div>
      {rows.map((row, index) => {
        const { id, number, change } = row;
        const note = answer.get(id)?.note ?? '';
        return (
          <div key={id} class="excerpt-row">
            <div class={`excerpt-line mono ${change ? `is-${change}` : ''}`}>
              <button
                type="button"
                class="excerpt-number"
                title="Comment on this line"
                aria-label={`Comment on ${change ? `${change} ` : ''}line ${number}`}
                aria-description={row.text}
                tabIndex={index === Math.min(stop, rows.length - 1) ? 0 : -1}
                onFocus={() => setStop(index)}
                onKeyDown={(event) => step(event, index)}
                onClick={({ currentTarget }) => write(row, currentTarget)}
              >
                {number}
              </button>
              <span class="excerpt-sign" aria-hidden="true">
                {change && SIGNS[change]}
              </span>
              <span class="excerpt-code" style={{ '--indent': row.text.search(/\S|$/) }}>
                {lines[index]}
              </span>
            </div>
            {file.comments
              .filter(({ line }) => line === number)
              .map(({ author = 'The agent', body }) => (
                <div class="excerpt-remark">
                  <small class="muted">{author}</small>
                  <Prose text={body} />
                </div>
              ))}
            {(note || writingOn === id) && (
              <div class="excerpt-note" onKeyDown={leaveOnEscape}>
                <TextField
                  label={`Your comment on line ${number}`}
                  placeholder="A comment for the agent"
                  value={note}
                  isNote
                  takesFocus={writingOn === id}
                  onChange={(words) => {
                    // The box stays while its last letter is deleted.
                    setWritingOn(id);
                    set(id, { note: words });
                  }}
                />
              </div>
            )}
          </div>
        );
      })}
    </div>
  );
}
