import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { SCROLLER } from './dom';

const listeners = new WeakMap<Element, (entry: IntersectionObserverEntry) => void>();
const observers = new WeakMap<Element, IntersectionObserver>();

function observerFor(root: Element): IntersectionObserver {
  const observer =
    observers.get(root) ??
    new IntersectionObserver(
      (entries) => entries.forEach((entry) => listeners.get(entry.target)?.(entry)),
      { root, rootMargin: '100% 0px' },
    );
  observers.set(root, observer);
  return observer;
}

function isInUse(element: Element): boolean {
  const selection = getSelection();
  const isSelected = selection?.isCollapsed === false && element.contains(selection.anchorNode);
  return isSelected || element.contains(document.activeElement);
}

interface WhileNearProps {
  /** Its height in pixels, until that has been measured. */
  estimate: number;
  /** Keeps the measured height for longer than the component lasts. */
  size?: { height?: number };
  /** Keeps it in the page however far away it is. */
  isPinned: boolean;
  standIn?: ComponentChildren;
  children: ComponentChildren;
}

/** Has its children in the page only while they are within a screen of being seen. */
export function WhileNear({ estimate, size, isPinned, standIn, children }: WhileNearProps): VNode {
  const element = useRef<HTMLDivElement>(null);
  const ownSize = useRef<{ height?: number }>({});
  const [isNear, setNear] = useState(false);
  const measured = size ?? ownSize.current;
  useLayoutEffect(() => {
    const [target, root] = [element.current, element.current?.closest(SCROLLER)];
    if (!target || !root) return undefined;
    listeners.set(target, ({ isIntersecting, boundingClientRect }) => {
      if (!isIntersecting && !target.style.height) measured.height = boundingClientRect.height;
      setNear(isIntersecting || isInUse(target));
    });
    observerFor(root).observe(target);
    return () => observerFor(root).unobserve(target);
  }, []);
  const isShown = isNear || isPinned;
  return (
    <div ref={element} style={{ height: isShown ? '' : `${measured.height ?? estimate}px` }}>
      {isShown ? children : standIn}
    </div>
  );
}
