import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { addStyles } from '..';
import css from './cells.part.css';

addStyles(css);

const STOPS = 'tbody button';

/** A table whose body is one stop for Tab, however long it is. The arrow keys move within it. */
export function CellGrid({
  label,
  children,
}: {
  label: string;
  children: ComponentChildren;
}): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const current = useRef<Element | undefined>(undefined);
  const stops = (): HTMLElement[] => [
    ...(frame.current?.querySelectorAll<HTMLElement>(STOPS) ?? []),
  ];
  const markStop = (): void => {
    const all = stops();
    const stop = all.find((each) => each === current.current) ?? all[0];
    for (const each of all) each.tabIndex = each === stop ? 0 : -1;
  };
  useLayoutEffect(markStop);

  const onKeyDown = (event: KeyboardEvent): void => {
    const target = event.target as HTMLElement;
    const from = document.activeElement as HTMLElement;
    // A cell's box has by now given the focus back to its cell.
    const isLeavingBox = event.key === 'Tab' && target !== from;
    if (!isLeavingBox && !(event.key.startsWith('Arrow') && target.matches(STOPS))) return;
    const isVertical = event.key === 'ArrowUp' || event.key === 'ArrowDown';
    const columnOf = (stop: Element): number | undefined =>
      stop.closest<HTMLTableCellElement>('td, th')?.cellIndex;
    const line = stops().filter((stop) => !isVertical || columnOf(stop) === columnOf(from));
    const isBack = isLeavingBox ? event.shiftKey : /Up|Left/.test(event.key);
    event.preventDefault();
    event.stopPropagation();
    line[line.indexOf(from) + (isBack ? -1 : 1)]?.focus();
  };
  const onFocusIn = ({ target }: FocusEvent): void => {
    if (!(target as Element).matches(STOPS)) return;
    current.current = target as Element;
    markStop();
  };
  return (
    <div ref={frame} class="cell-grid" onKeyDown={onKeyDown} onFocusIn={onFocusIn}>
      <table aria-label={label}>{children}</table>
    </div>
  );
}
