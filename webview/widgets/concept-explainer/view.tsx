import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { conceptExplainer } from '../../../src/core/widgets/kinds/concept-explainer';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, ChoiceRow, CodeSample, Icon, Prose, type ViewProps } from '../parts';
import css from './concept-explainer.part.css';

addStyles(css);

type Spec = SpecOf<typeof conceptExplainer>;
type Samples = Spec['sections'][number]['code_samples'];

export function View({ spec: { intro_md: intro, sections, glossary } }: ViewProps<Spec>): VNode {
  return (
    <div class="rows explainer">
      <Prose text={intro} />
      {sections.map(({ title, body_md: body, code_samples: samples }) => (
        <Section title={title}>
          <Prose text={body} />
          <CodeSamples about={title} samples={samples} />
        </Section>
      ))}
      {glossary.length > 0 && (
        <Section title="Glossary">
          <dl>
            {glossary.map(({ term, definition }) => (
              <>
                <dt>{term}</dt>
                <dd>{definition}</dd>
              </>
            ))}
          </dl>
        </Section>
      )}
    </div>
  );
}

/** Folded by a style for screens only, so that all of it prints. */
function Section({ title, children }: { title: string; children: ComponentChildren }): VNode {
  const [isOpen, setOpen] = useState(true);
  return (
    <div>
      <button
        type="button"
        class="explainer-title"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        <Icon name={isOpen ? 'chevronDown' : 'chevronRight'} />
        {title}
      </button>
      <div class={isOpen ? 'explainer-body' : 'explainer-body off-screen'}>{children}</div>
    </div>
  );
}

function CodeSamples({ about, samples }: { about: string; samples: Samples }): VNode | null {
  const [wanted, setWanted] = useState(0);
  if (samples.length === 0) return null;
  const current = Math.min(wanted, samples.length - 1);
  const names = samples.map(({ label, lang }) => label ?? lang ?? 'Code');
  const choices = names.map((label, index) => ({ label, value: String(index) }));
  const isChoice = samples.length > 1;
  return (
    <div class="explainer-samples">
      {isChoice && (
        <ChoiceRow
          label={`Code for ${about}`}
          choices={choices}
          value={String(current)}
          onChange={(value) => setWanted(Number(value ?? current))}
        />
      )}
      {samples.map(({ code, lang }, index) => (
        <div
          class={index === current ? undefined : 'off-screen'}
          role="group"
          aria-label={names[index]}
        >
          <small class={isChoice ? 'muted off-screen' : 'muted'}>{names[index]}</small>
          <CodeSample code={code} language={lang} />
        </div>
      ))}
    </div>
  );
}
