import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { KindButtons } from '../comments/kind-buttons';
import type { Commenting } from './commenting';

const GAP_PX = 6;

/** What can be said about the text that is selected in the frame. It stays within the frame's room. */
export function SelectionBar({ commenting }: { commenting: Commenting }): VNode | null {
  const bar = useRef<HTMLDivElement>(null);
  const box = commenting.selection.value?.box;
  useLayoutEffect(() => {
    const { element: frame, scale } = commenting.session.link;
    const [element, room] = [bar.current, bar.current?.parentElement?.getBoundingClientRect()];
    if (!box || !element || !room || !frame) return;
    const { offsetWidth, offsetHeight } = element;
    const fitted = (wanted: number, most: number): number =>
      Math.round(Math.max(GAP_PX, Math.min(wanted, most - GAP_PX)));
    const above = box.top * scale - offsetHeight - GAP_PX;
    const top = fitted(
      above >= GAP_PX ? above : box.bottom * scale + GAP_PX,
      room.height - offsetHeight,
    );
    const left = fitted(
      frame.getBoundingClientRect().left - room.left + box.left * scale,
      room.width - offsetWidth,
    );
    element.style.translate = `${left}px ${top}px`;
  }, [box]);

  if (!box) return null;
  return (
    <div ref={bar} class="action-bar" role="toolbar" aria-label="Say something about this">
      <KindButtons
        onKind={(kind) => commenting.begin(kind)}
        onAttach={() => commenting.begin('comment')}
      />
    </div>
  );
}
