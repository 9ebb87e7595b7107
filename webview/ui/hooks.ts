import { h, type FunctionComponent, type RefObject } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { describeError } from '../../src/core/errors';

export interface Loaded<T> {
  value?: T;
  error?: string;
}

/** The result of the latest `load`. The one before it stays until then, so nothing flickers. */
export function useLoaded<T>(load: () => Promise<T> | undefined, inputs: unknown[]): Loaded<T> {
  const [result, setResult] = useState<Loaded<T>>({});
  useEffect(() => {
    let isLatest = true;
    load()?.then(
      (value) => isLatest && setResult({ value }),
      (error: unknown) => isLatest && setResult({ error: describeError(error) }),
    );
    return () => void (isLatest = false);
  }, inputs);
  return result;
}

/** A component that is drawn again only for new props or its own signals. Always pass it every prop. */
export function memo<Props extends object>(
  Part: FunctionComponent<Props>,
): FunctionComponent<Props> {
  return (props) => useMemo(() => h(Part, props), Object.values(props));
}

const whenNear = new WeakMap<Element, () => void>();
let observer: IntersectionObserver | undefined;

/** Becomes true, for good, when the element comes within a screen or so of being seen. */
export function useIsNear(element: RefObject<Element | null>): boolean {
  const [isNear, setNear] = useState(false);
  useEffect(() => {
    const target = element.current;
    if (!target || isNear) return undefined;
    observer ??= new IntersectionObserver(
      (entries) =>
        entries.forEach((entry) => entry.isIntersecting && whenNear.get(entry.target)?.()),
      { root: target.closest('.scroller'), rootMargin: '100% 0px' },
    );
    whenNear.set(target, () => setNear(true));
    observer.observe(target);
    return () => observer?.unobserve(target);
  }, [isNear]);
  return isNear;
}
