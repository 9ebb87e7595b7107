import type { VNode } from 'preact';
import type { form } from '../../../src/core/widgets/kinds/form';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, Prose, type ViewProps } from '../parts';
import { FormField } from './field';
import css from './form.part.css';

addStyles(css);

export function View({ spec, answer, set }: ViewProps<SpecOf<typeof form>>): VNode {
  return (
    <div class="form-fields">
      <Prose text={spec.intro} />
      {spec.fields.map((field) => (
        <FormField
          key={field.name}
          field={field}
          entry={answer.get(field.name)}
          onChange={(patch) => set(field.name, patch)}
        />
      ))}
    </div>
  );
}
