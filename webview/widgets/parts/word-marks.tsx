import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { changedWords } from '../../../src/core/changes/words';

/** A text, with the words that an edit took out and put in marked. */
export function WordMarks({ before, after }: { before: string; after: string }): VNode {
  return useMemo(() => {
    let done = 0;
    const parts = changedWords(before, after).map(({ old, now }) => {
      const kept = after.slice(done, now.start);
      const [gone, come] = [before.slice(old.start, old.end), after.slice(now.start, now.end)];
      done = now.end;
      // Words that were only taken out have no place in the new text, and so no space beside them.
      const gap = !come && /\s/.test(before.charAt(old.start - 1)) && ' ';
      return (
        <>
          {kept}
          {gap}
          {gone && <del>{gone}</del>}
          {!come && now.start === 0 && after && ' '}
          {come && <ins class={gone && 'replacing'}>{come}</ins>}
        </>
      );
    });
    return (
      <span class="word-marks">
        {parts}
        {after.slice(done)}
      </span>
    );
  }, [before, after]);
}
