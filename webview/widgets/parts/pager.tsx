import chevronLeft from '@vscode/codicons/src/icons/chevron-left.svg';
import type { ComponentChildren, VNode } from 'preact';
import { addIcon, addStyles, Icon } from '.';
import css from './pager.part.css';

addStyles(css);
const BACK_ICON = addIcon('chevronLeft', chevronLeft);

interface PagerProps {
  /** What one step is called: "page". */
  unit: string;
  index: number;
  count: number;
  onTurn: (index: number) => void;
  /** Says where the person is. */
  children: ComponentChildren;
}

export function Pager({ unit, index, count, onTurn, children }: PagerProps): VNode {
  const button = (step: 1 | -1): VNode => {
    const isAtEnd = index + step < 0 || index + step >= count;
    const label = `${step > 0 ? 'Next' : 'Previous'} ${unit}`;
    return (
      <button
        type="button"
        class="tool"
        aria-label={label}
        title={label}
        // Not `disabled`, which would take the focus from it.
        aria-disabled={isAtEnd}
        onClick={() => isAtEnd || onTurn(index + step)}
      >
        <Icon name={step > 0 ? 'chevronRight' : BACK_ICON} />
      </button>
    );
  };
  return (
    <div class="pager">
      {count > 1 && button(-1)}
      <span class="muted" role="status">
        {children}
      </span>
      {count > 1 && button(1)}
    </div>
  );
}
