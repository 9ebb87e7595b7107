import type { Side } from '../../src/core/files/diff-rows';
import { partitionPoint } from '../../src/core/text/span';

/*
 * A file's section has data-file. The text of a line is a .line-text with data-old, data-new or
 * both, and a .gutter has the same for the line that it picks.
 */

export const SCROLLER = '.files-scroller';
/** As in diff.css. */
export const ROW_HEIGHT_PX = 19;
/** About as long as the files around a place take to be read and drawn. */
const SETTLE_MS = 300;

export function scroller(): HTMLElement | null {
  return document.querySelector(SCROLLER);
}

export function fileElement(file: string): HTMLElement | null {
  return document.querySelector(`[data-file="${CSS.escape(file)}"]`);
}

export function lineElement(file: string, side: Side, line: number): HTMLElement | undefined {
  return fileElement(file)?.querySelector(`.line-text[data-${side}="${line}"]`) ?? undefined;
}

export function closest(target: EventTarget | null, selector: string): HTMLElement | undefined {
  const element = target instanceof Element ? target : (target as Node | null)?.parentElement;
  return element?.closest<HTMLElement>(selector) ?? undefined;
}

export function fileAt(target: EventTarget | null): string | undefined {
  return closest(target, '[data-file]')?.dataset.file;
}

export function lineOf(element: HTMLElement | undefined, side: Side): number | undefined {
  return Number(element?.dataset[side]) || undefined;
}

/** An unchanged line that is shown once counts as new. */
export function sideOf(element: HTMLElement): Side {
  return lineOf(element, 'new') ? 'new' : 'old';
}

/** The first that shows more than `marginPx` below the top of the view. */
export function firstInView(selector: string, marginPx = 0): HTMLElement | undefined {
  const view = scroller();
  const top = (view?.getBoundingClientRect().top ?? 0) + marginPx;
  const all = view?.querySelectorAll<HTMLElement>(selector) ?? [];
  return all[
    partitionPoint(all, (element: HTMLElement) => element.getBoundingClientRect().bottom > top)
  ];
}

export function isInView(element: Element | null | undefined): boolean {
  const [rect, view] = [element?.getBoundingClientRect(), scroller()?.getBoundingClientRect()];
  return !!rect && !!view && rect.bottom > view.top && rect.top < view.bottom;
}

let settling = 0;

export function stopSettling(): void {
  cancelAnimationFrame(settling);
}

/** Scrolls again at each frame for a moment, as what comes into the page above moves the goal. */
export function settle(scroll: () => void): void {
  const until = performance.now() + SETTLE_MS;
  const step = (): void => {
    scroll();
    if (performance.now() < until) settling = requestAnimationFrame(step);
  };
  stopSettling();
  step();
}
