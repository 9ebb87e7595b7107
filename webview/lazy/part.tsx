import { signal } from '@preact/signals';
import type { ComponentType, VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/**
 * A component whose script is fetched when it is first shown. `load` holds a plain `import()`, of
 * which the build makes a file. `name` is for the person: "the changes". With none, it comes unannounced.
 */
export function lazyPart<Props extends object>(
  name: string,
  load: () => Promise<ComponentType<Props>>,
): (props: Props) => VNode | null {
  const loaded = signal<ComponentType<Props> | 'failed' | undefined>(undefined);
  return function LazyPart(props) {
    useLayoutEffect(() => {
      load().then(
        (part) => (loaded.value = part),
        () => (loaded.value = 'failed'),
      );
    }, []);
    const Part = loaded.value;
    if (typeof Part === 'function') return <Part {...props} />;
    if (!name) return null;
    return (
      <p class="placeholder" role="status">
        {Part
          ? `Signoff could not load ${name}. Nothing is lost: reload the window.`
          : `Loading ${name}…`}
      </p>
    );
  };
}
