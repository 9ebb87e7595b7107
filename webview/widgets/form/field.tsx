import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { AnswerEntry } from '../../../src/core/answers';
import { faultOf, isSwitch, TICKED, type Field } from '../../../src/core/widgets/kinds/form-model';
import {
  editedReply,
  isSameReply,
  NO_REPLY,
  replyIn,
  UNANSWERED,
  withWithdrawn,
  type Reply,
} from '../../../src/core/widgets/kinds/reply-model';
import { ClearChoice, ConfirmDefault, Icon, NoteField, OptionList, Prose } from '../parts';

const INPUT_MODES = { number: 'decimal', email: 'email', url: 'url' } as const;
const ISO_DATE = /^(?:\d{4,}-\d\d-\d\d)?$/;

interface FieldProps {
  field: Field;
  entry: AnswerEntry | undefined;
  onChange: (patch: AnswerEntry) => void;
  findFault?: (reply: Reply) => string | undefined;
  /** Its default goes as its value, and a note would go nowhere. */
  isSentWhole?: boolean;
}

export function FormField(props: FieldProps): VNode {
  const { field, entry, onChange, isSentWhole } = props;
  const { findFault = (given: Reply): string | undefined => faultOf(field, given) } = props;
  const id = useId();
  const { label, preset, required, help } = field;
  const own = replyIn(entry);
  const reply = own ?? preset ?? NO_REPLY;
  // A fault shows once the field is left, and not while a value is half typed.
  const [visit, setVisit] = useState<'none' | 'typing' | 'over'>('none');
  const fault = visit === 'over' || (visit === 'none' && own) ? findFault(reply) : undefined;
  const edit = (change: Partial<Reply>): void => {
    if (change.text !== undefined && !fault) setVisit('typing');
    const next = { ...reply, ...change };
    onChange(field.type === 'radio' ? next : editedReply(preset ?? NO_REPLY, next));
  };
  return (
    <div class="form-field">
      <label for={id}>
        <strong>{label}</strong> {required && <small class="muted">required</small>}
      </label>
      <div class="row-controls">
        <div class="form-input" onFocusOut={() => setVisit('over')}>
          <Input {...{ id, field, reply, edit }} isInvalid={fault !== undefined} />
          <div id={`${id}-help`} class="form-help muted">
            <Prose text={help} />
          </div>
        </div>
        {preset && !isSentWhole && (
          <ConfirmDefault about={label} {...{ preset, entry, onChange }} />
        )}
        {field.type === 'radio' && own && !(preset && isSameReply(own, preset)) && (
          <ClearChoice about={label} onClick={() => onChange(UNANSWERED)} />
        )}
        {!isSentWhole && (
          <NoteField about={label} value={entry?.note} onChange={(note) => onChange({ note })} />
        )}
        <div id={`${id}-fault`} class="form-fault" aria-live="polite">
          {fault && (
            <>
              <Icon name="warning" /> {fault}
            </>
          )}
        </div>
      </div>
    </div>
  );
}

interface InputProps {
  id: string;
  field: Field;
  reply: Reply;
  isInvalid: boolean;
  edit: (change: Partial<Reply>) => void;
}

function Input({ id, field, reply, isInvalid, edit }: InputProps): VNode {
  const { type, label, options, placeholder } = field;
  const describedBy = `${id}-fault ${id}-help`;
  const common = {
    id,
    'aria-required': field.required,
    'aria-invalid': isInvalid,
    'aria-describedby': describedBy,
  };
  if (isSwitch(field)) {
    const isOn = reply.choices.length > 0;
    const toggle = (): void => edit({ choices: isOn ? [] : [TICKED] });
    return <input {...common} type="checkbox" checked={isOn} onChange={toggle} />;
  }
  if (type === 'checkbox' || type === 'radio')
    return (
      <OptionList
        label={field.required ? `${label} (required)` : label}
        describedBy={describedBy}
        choices={options}
        picked={reply.choices}
        isMultiple={type === 'checkbox'}
        onChange={(choices) => edit({ choices })}
      />
    );
  if (type === 'select') {
    const all = withWithdrawn(options, reply.choices);
    const select = (index: number): void =>
      edit({ choices: all.slice(Math.max(0, index - 1), index).map(({ value }) => value) });
    return (
      <select {...common} onChange={({ currentTarget }) => select(currentTarget.selectedIndex)}>
        <option selected={reply.choices.length === 0}>{placeholder ?? 'Choose…'}</option>
        {all.map((option) => (
          <option selected={reply.choices.includes(option.value)}>{option.label}</option>
        ))}
      </select>
    );
  }
  const typed = {
    ...common,
    placeholder,
    value: reply.text,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }): void =>
      edit({ text: currentTarget.value }),
  };
  if (type === 'textarea') return <textarea {...typed} class="text-field" />;
  if (type === 'date' && ISO_DATE.test(reply.text) && ISO_DATE.test(field.preset?.text ?? ''))
    return <input {...typed} type="date" />;
  // The browser's own number and email inputs withhold or trim what they do not accept.
  const inputMode = type === 'date' || type === 'text' ? undefined : INPUT_MODES[type];
  return <input {...typed} type="text" inputMode={inputMode} />;
}
