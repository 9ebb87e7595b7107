import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { partitionPoint } from '../../src/core/text/span';
import { closeOutlineOverlay } from '../state/layout';
import { attempt } from '../state/notices';
import { all, BLOCK, elements, firstInView, spanOf } from './dom';
import { model } from './model';
import { focusDocument } from './picking';
import { reveal } from './scrolling';

const MOST_LEVELS = 3;
/** A heading this far down the view already counts as the section being read. */
const READING_LINE_PX = 60;
/** More than fill a screen. The rest are added after the first one is drawn. */
const FIRST_ENTRIES = 60;

export function Outline(): VNode {
  const { headings } = model.value;
  const list = useRef<HTMLOListElement>(null);
  const [isWhole, setWhole] = useState(false);
  useEffect(() => setWhole(true), []);

  const entries = useMemo(() => {
    const levels = [...new Set(headings.map(({ level }) => level))].sort().slice(0, MOST_LEVELS);
    return headings
      .map((heading) => ({ ...heading, depth: levels.indexOf(heading.level) }))
      .filter(({ depth }) => depth >= 0);
  }, [headings]);

  // Set on the element directly: drawing hundreds of entries again would not fit in a frame of scrolling.
  useEffect(() => {
    let current: Element | null | undefined;
    const markCurrent = (): void => {
      const blocks = all(BLOCK);
      const block = blocks[firstInView(blocks, READING_LINE_PX) - 1];
      const index = block
        ? partitionPoint(entries, ({ start }) => start > spanOf(block).start) - 1
        : 0;
      const next = list.current?.children[Math.max(0, index)]?.firstElementChild;
      if (next === current) return;
      current?.removeAttribute('aria-current');
      next?.setAttribute('aria-current', 'location');
      next?.scrollIntoView({ block: 'nearest' });
      current = next;
    };
    markCurrent();
    elements.scroller?.addEventListener('scroll', markCurrent, { passive: true });
    return () => {
      current?.removeAttribute('aria-current');
      elements.scroller?.removeEventListener('scroll', markCurrent);
    };
  }, [entries, isWhole]);

  const go = (start: number): void => {
    closeOutlineOverlay();
    attempt(
      reveal({ start, end: model.value.lines.endOf(model.value.lines.lineAt(start)) }, 'top').then(
        focusDocument,
      ),
    );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const item = (event.target as HTMLElement).parentElement;
    const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[
      event.key
    ];
    if (next === undefined) return;
    event.preventDefault();
    next?.querySelector('button')?.focus();
  };

  return (
    <nav class="outline" aria-label="Outline">
      <ol ref={list} onKeyDown={onKeyDown}>
        {entries
          .slice(0, isWhole ? undefined : FIRST_ENTRIES)
          .map(({ text, start, depth }, index) => (
            <li class={`depth-${depth}`}>
              <button
                type="button"
                title={text}
                tabIndex={index === 0 ? 0 : -1}
                onClick={() => go(start)}
              >
                {text}
              </button>
            </li>
          ))}
      </ol>
    </nav>
  );
}
