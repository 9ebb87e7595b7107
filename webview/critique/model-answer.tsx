import type { VNode } from 'preact';
import { addStyles } from '../ui/styles';
import { Prose } from '../widgets/parts/prose';
import css from './model-answer.part.css';

addStyles(css);

/** A model writes Markdown, whatever it is told. */
export function ModelAnswer({ text }: { text: string }): VNode {
  return (
    <div class="model-answer">
      <Prose text={text} />
    </div>
  );
}
