import { computed, useSignalEffect } from '@preact/signals';
import { Fragment, type VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ChangesView } from '../../src/core/files/view';
import type { Scope } from '../../src/core/model';
import { reattaching } from '../comments/reattach';
import { catchKeyboard } from '../document/picking';
import { Banner } from '../shell/banners';
import { review } from '../state/review';
import { openChanges, opening, tabKeyboard } from '../state/tabs';
import { Button } from '../ui/button';
import { memo } from '../ui/hooks';
import { ChangesBar } from './bar';
import { codeCards, files, groupedBy, hasBox } from './cards';
import { fileAt, fileElement, firstInView, scroller, settle, stopSettling } from './dom';
import { FileSection } from './file';
import { showsList } from './model';
import { pickedFile } from './picking';
import { watchPointer } from './pointer';
import { KEYBOARD } from './shortcuts';
import { AgainstPlan, OwnEdits } from './summary';
import { loadHighlighter } from './syntax';
import { OtherThreads, ThreadList } from './thread-list';

/** What it means that a scope has no files, and the scopes to try next. */
const WHEN_EMPTY: Record<Scope, [string, Scope[]]> = {
  session: ['The agent has changed nothing yet. Files appear here as it works.', ['uncommitted']],
  round: ['Nothing has changed since your last round.', ['session', 'uncommitted']],
  uncommitted: ['Nothing is uncommitted. The work may be in commits already.', ['branch']],
  branch: ['This branch does not differ from its base.', []],
};

function NoFiles({ changes }: { changes: ChangesView | undefined }): VNode | null {
  const isOpening = opening.value !== undefined && opening.value.problem === undefined;
  if (isOpening || changes?.state === 'loading') {
    return (
      <p class="placeholder" role="status">
        Looking for changes…
      </p>
    );
  }
  if (changes?.state !== 'listed') {
    return (
      <div class="placeholder">
        <p>The changed files have not been listed yet.</p>
        <Button onClick={() => openChanges()}>List the changes</Button>
      </div>
    );
  }
  if (changes.problem !== undefined) return null;
  const [text, next] = WHEN_EMPTY[changes.scope];
  return (
    <div class="placeholder">
      <p role="status">{text}</p>
      {changes.scopes
        .filter(({ scope }) => next.includes(scope))
        .map(({ scope, label }) => (
          <Button key={scope} onClick={() => openChanges(scope)}>
            {label}
          </Button>
        ))}
    </div>
  );
}

/** As text, so that the list is drawn again only when these are other files. */
const pinnedFiles = computed(() =>
  JSON.stringify([pickedFile.value, ...codeCards.value.filter(hasBox).map(({ file }) => file)]),
);

const FileList = memo((): VNode => {
  const pinned = new Set(JSON.parse(pinnedFiles.value) as unknown[]);
  const roots = [...groupedBy(files.value, ({ root }) => root)];
  return (
    <>
      {roots.map(([root, entries]) => (
        <Fragment key={root}>
          {roots.length === 1 ? (
            <h2 class="unseen">Files</h2>
          ) : (
            <h2 class="root">
              {root.split(/[\\/]/).findLast(Boolean)} <span class="muted">{root}</span>
            </h2>
          )}
          {entries.map((entry) => (
            <FileSection key={entry.file} entry={entry} isPinned={pinned.has(entry.file)} />
          ))}
        </Fragment>
      ))}
    </>
  );
});

/** The file at the top of the view, and how far above the view it begins. */
let position: { file: string; abovePx: number } | undefined;

function abovePx(file: string): number {
  const [view, element] = [scroller(), fileElement(file)];
  return view && element
    ? view.getBoundingClientRect().top - element.getBoundingClientRect().top
    : 0;
}

/** Brings the person back to where they were in the files, after the list or another tab. */
function useKeptPosition(): void {
  useLayoutEffect(() => {
    const [view, kept] = [scroller(), position];
    if (!view) return undefined;
    view.scrollTop = 0;
    if (kept && fileElement(kept.file))
      settle(() => (view.scrollTop += kept.abovePx - abovePx(kept.file)));
    const note = (): void => {
      const file = view.scrollTop > 0 ? fileAt(firstInView('[data-file]') ?? null) : undefined;
      position = file === undefined ? undefined : { file, abovePx: abovePx(file) };
    };
    view.addEventListener('scroll', note, { passive: true });
    return () => {
      stopSettling();
      view.removeEventListener('scroll', note);
      view.scrollTop = 0;
    };
  }, []);
}

function Files(): VNode {
  const { changes } = review.value;
  const problems = new Set([opening.value?.problem, changes?.problem].filter(Boolean));
  useKeptPosition();
  return (
    <>
      <div role="status">
        {[...problems].map((text) => (
          <Banner key={text} tone="warning">
            {text}
          </Banner>
        ))}
        {changes?.notices.map((text) => (
          <Banner key={text} tone="info">
            {text}
          </Banner>
        ))}
      </div>
      {changes && <AgainstPlan changes={changes} />}
      {changes && <OwnEdits changes={changes} />}
      <OtherThreads />
      {files.value.length === 0 ? <NoFiles changes={changes} /> : <FileList />}
    </>
  );
}

export function ChangesTab(): VNode {
  const view = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    tabKeyboard.value = KEYBOARD;
    loadHighlighter();
    const stop = view.current && watchPointer(view.current);
    return () => {
      tabKeyboard.value = undefined;
      stop?.();
    };
  }, []);
  // Taking the focus unasked would take it from the terminal.
  useLayoutEffect(() => {
    if (document.hasFocus()) catchKeyboard();
  }, [showsList.value]);
  useSignalEffect(() => {
    // The lines to attach a thread to are among the files.
    if (reattaching.value) showsList.value = false;
  });
  return (
    <div class="changes-tab">
      <ChangesBar />
      <div ref={view} class="files-scroller" role="region" aria-label="Changes" tabIndex={0}>
        {showsList.value ? <ThreadList /> : <Files />}
      </div>
    </div>
  );
}
