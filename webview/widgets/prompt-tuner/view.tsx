import type { VNode } from 'preact';
import type { promptTuner } from '../../../src/core/widgets/kinds/prompt-tuner';
import {
  ENTRY,
  filledPieces,
  givenValue,
  templateOf,
  valueOf,
  variableNames,
  type Sample,
} from '../../../src/core/widgets/kinds/prompt-tuner-model';
import type { SpecOf } from '../../../src/core/widgets/widget';
import {
  addStyles,
  NoteField,
  Prose,
  RestoreButton,
  TextField,
  Toggle,
  type ViewProps,
} from '../parts';
import css from './tuner.part.css';

addStyles(css);

type Props = ViewProps<SpecOf<typeof promptTuner>>;

export function View(props: Props): VNode {
  const { spec, answer, set } = props;
  const template = templateOf(spec, answer);
  const setTemplate = (text: string | undefined): void =>
    set(ENTRY.template, { text: text === spec.prompt_template ? undefined : text });
  return (
    <div class="rows">
      <div>
        <Prose text={spec.description} />
        <div class="row-controls tuner-heading">
          <strong>Template</strong>
          {template !== spec.prompt_template && (
            <RestoreButton about="the template" edited={template} onChange={setTemplate} />
          )}
          <NoteField
            about="the template"
            value={answer.get(ENTRY.template)?.note}
            onChange={(note) => set(ENTRY.template, { note })}
          />
        </div>
        <TextField label="Template" value={template} isCode onChange={setTemplate} />
        <Values {...props} />
      </div>
      {spec.samples.map((sample) => (
        <SampleCard key={sample.id} {...props} sample={sample} />
      ))}
    </div>
  );
}

function SampleCard(props: Props & { sample: Sample }): VNode {
  const { spec, answer, set, sample } = props;
  const id = ENTRY.sample(sample);
  const { flag: isPreferred = false, note } = answer.get(id) ?? {};
  return (
    <div role="group" aria-label={sample.name}>
      <div class="row-controls tuner-heading">
        <strong>{sample.name}</strong>
        <Toggle
          label="Prefer"
          about={sample.name}
          isOn={isPreferred}
          onChange={(isOn) => set(id, { flag: isOn || undefined })}
        />
        <NoteField
          about={sample.name}
          value={note}
          onChange={(words) => set(id, { note: words })}
        />
      </div>
      <div class="tuner-preview mono">
        {filledPieces(spec, answer, sample).map(({ text, kind }) =>
          kind === 'fixed' ? (
            text
          ) : (
            <span class={kind} title={kind === 'unfilled' ? 'This has no value' : undefined}>
              {text}
            </span>
          ),
        )}
      </div>
      <Values {...props} />
    </div>
  );
}

/** A sample's values or, with no sample, the defaults. */
function Values({ spec, answer, set, sample }: Props & { sample?: Sample }): VNode | null {
  const names = variableNames(spec, answer);
  if (names.length === 0) return null;
  const given = (name: string): string => givenValue(spec, answer, name, sample);
  const changed = names.filter((name) => valueOf(spec, answer, name, sample) !== given(name));
  return (
    <details class="tuner-values">
      <summary class="muted">
        {sample ? 'Values' : 'Defaults'}
        {changed.length > 0 && ` (changed: ${changed.join(', ')})`}
      </summary>
      {names.map((name) => (
        <label key={name}>
          <span class="mono">{name}</span>
          <TextField
            label={sample ? `${name} in ${sample.name}` : `Default of ${name}`}
            value={valueOf(spec, answer, name, sample)}
            onChange={(text) =>
              set(ENTRY.value(name, sample), { text: text === given(name) ? undefined : text })
            }
          />
        </label>
      ))}
    </details>
  );
}
