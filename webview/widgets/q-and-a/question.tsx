import type { VNode } from 'preact';
import type { AnswerEntry } from '../../../src/core/answers';
import type { Question } from '../../../src/core/widgets/kinds/q-and-a';
import {
  editedReply,
  isBlank,
  isSameReply,
  replyIn,
  UNANSWERED,
  type Choice,
  type Reply,
} from '../../../src/core/widgets/kinds/reply-model';
import {
  addStyles,
  ClearChoice,
  ConfirmDefault,
  NoteField,
  OptionList,
  Prose,
  TextField,
  ToneLabel,
} from '../parts';
import css from './question.part.css';

addStyles(css);

interface QuestionProps {
  question: Question;
  entry: AnswerEntry | undefined;
  onChange: (patch: AnswerEntry) => void;
}

/** All of a question below its prompt. */
export function QuestionFields({ question, entry, onChange }: QuestionProps): VNode {
  const { prompt, choices, isMultiple, preset, isDecided, recommended, remarks = [] } = question;
  const own = replyIn(entry);
  const reply = own ?? preset;
  const hasChoices = choices.length > 0 || reply.choices.length > 0;
  const edit = (change: Partial<Reply>): void =>
    onChange(editedReply(preset, { ...reply, ...change }));
  const pick = (picked: string[]): void => {
    if (isMultiple) return edit({ choices: picked });
    // The person's words stay beside their pick. A default in words gives way to it.
    const next = { choices: picked, text: reply.text === preset.text ? '' : reply.text };
    onChange(isDecided ? editedReply(preset, next) : next);
  };
  const type = (text: string): void => {
    // Where there is room for one answer, the person's own takes the place of the agent's.
    if (!isMultiple && !own) return edit({ choices: [], text });
    const isTakenBack = !isMultiple && !text && reply.choices.length === 0;
    edit(isTakenBack ? { choices: preset.choices, text } : { text });
  };
  const marksOf = ({ value }: Choice): VNode => (
    <>
      {recommended?.choices.includes(value) && <ToneLabel tone="green">Recommended</ToneLabel>}{' '}
      {preset.choices.includes(value) && (
        <ToneLabel tone="plain">{isDecided ? 'Decided' : 'Default'}</ToneLabel>
      )}
    </>
  );
  const allRemarks = recommended?.text ? [['Recommended', recommended.text], ...remarks] : remarks;
  return (
    <div class="question-fields">
      <Prose text={question.context} />
      {allRemarks.length > 0 && (
        <dl>
          {allRemarks.map(([name, remark]) => (
            <>
              <dt class="muted">{name}</dt>
              <dd>
                <Prose text={remark} />
              </dd>
            </>
          ))}
        </dl>
      )}
      {hasChoices && (
        <OptionList
          label={prompt}
          picked={reply.choices}
          onChange={pick}
          {...{ choices, isMultiple, marksOf }}
        />
      )}
      <div class="row-controls">
        <TextField
          label={`${hasChoices ? 'Your own answer' : 'Your answer'} to ${prompt}`}
          placeholder={question.placeholder ?? (hasChoices ? 'Your own answer' : 'Your answer')}
          value={reply.text}
          onChange={type}
        />
        {!isMultiple && own && own.choices.length > 0 && !isSameReply(own, preset) && (
          <ClearChoice
            about={prompt}
            onClick={() => (own.text ? edit({ choices: [] }) : onChange(UNANSWERED))}
          />
        )}
        {recommended?.text && isBlank(reply) && (
          <button type="button" class="choice" onClick={() => edit({ text: recommended.text })}>
            Use recommended
          </button>
        )}
        {!isDecided && !isBlank(preset) && (
          <ConfirmDefault about={prompt} {...{ preset, entry, onChange }} />
        )}
        <NoteField about={prompt} value={entry?.note} onChange={(note) => onChange({ note })} />
      </div>
    </div>
  );
}
