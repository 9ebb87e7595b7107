import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { departure, lineCounts, STATUS_LETTERS } from '../../src/core/files/labels';
import type { ChangedFileView } from '../../src/core/files/view';
import { capitalised, countOf } from '../../src/core/text/words';
import { activeCard } from '../state/layout';
import { attempt } from '../state/notices';
import { ToolButton } from '../ui/button';
import { memo } from '../ui/hooks';
import { Icon } from '../ui/icon';
import { askWhy, openInEditor, revert, toggleFolded, toggleViewed } from './actions';
import { cardsByFile, hasBox } from './cards';
import { CodeCardView } from './code-card';
import { Diff } from './diff';
import { ROW_HEIGHT_PX } from './dom';
import { modelOf, type FileModel } from './model';
import { WhileNear } from './near';
import { commentOnFile } from './picking';

const HEADING_HEIGHT_PX = 34;
/** A guess at the unchanged lines and folds that a diff shows. */
const USUAL_EXTRA_ROWS = 8;

interface FileProps {
  entry: ChangedFileView;
  model: FileModel;
}

export function LineCounts({ lines }: Pick<ChangedFileView, 'lines'>): VNode {
  const { added = 0, removed = 0 } = lines ?? {};
  return (
    <span class="line-counts">
      <span class="more">{lineCounts({ lines: { added, removed: 0 } })}</span>{' '}
      <span class="fewer">{lineCounts({ lines: { added: 0, removed } })}</span>
    </span>
  );
}

export function AskWhy({ file, path }: { file: string; path: string }): VNode {
  const isAsked = cardsByFile.value
    .get(file)
    ?.some(
      ({ thread }) => thread?.kind === 'explain' && !thread.resolved && thread.quote === undefined,
    );
  if (isAsked) return <span class="muted">Asked</span>;
  return (
    <button
      type="button"
      class="link needs-host"
      aria-label={`Ask why: ${path}`}
      onClick={() => askWhy(file)}
    >
      Ask why
    </button>
  );
}

function Heading({ entry, model }: FileProps): VNode {
  const { file, path, oldPath, status, lines, note, viewed } = entry;
  const departs = departure(entry);
  const nameStart = path.lastIndexOf('/') + 1;
  const comments = model.cards.value.filter(({ thread }) => !thread?.resolved).length;
  const isFolded = model.isFolded.value;
  return (
    <header class="file-heading">
      <h3>
        <button
          type="button"
          aria-expanded={!isFolded}
          title="Fold or open (o)"
          onClick={() => toggleFolded(file)}
        >
          <Icon name={isFolded ? 'chevronRight' : 'chevronDown'} />
          <span
            class={`file-status ${status}`}
            role="img"
            aria-label={capitalised(status)}
            title={capitalised(status)}
          >
            {STATUS_LETTERS[status]}
          </span>
          <span class="file-path">
            {oldPath !== undefined && <span class="muted">{oldPath} → </span>}
            <span class="muted">{path.slice(0, nameStart)}</span>
            <strong>{path.slice(nameStart)}</strong>
          </span>
        </button>
      </h3>
      <div class="file-facts">
        {lineCounts(entry) && <LineCounts lines={lines} />}
        {note && <span class="muted">{note}</span>}
        {comments > 0 && (
          <span
            class="file-comments"
            role="img"
            aria-label={countOf(comments, 'comment')}
            title={countOf(comments, 'comment')}
          >
            <Icon name="commentDiscussion" />
            {comments}
          </span>
        )}
        {departs && (
          <>
            <span class="unplanned">{capitalised(departs)}</span>
            <AskWhy file={file} path={path} />
          </>
        )}
      </div>
      <div class="file-tools">
        <ToolButton
          icon="comment"
          label="Comment on the whole file"
          shortcut="f"
          onClick={() => commentOnFile(file)}
        />
        <ToolButton
          icon="goToFile"
          label="Open in the editor"
          needsEditor
          shortcut="."
          onClick={() => openInEditor(file)}
        />
        <ToolButton
          icon="discard"
          label="Revert the file"
          needsHost
          onClick={() => revert(entry)}
        />
        <label class="viewed" title="Viewed (v)">
          <input
            type="checkbox"
            checked={viewed}
            onChange={({ currentTarget }) => {
              // The tick follows the host, which can refuse.
              currentTarget.checked = viewed;
              toggleViewed(entry);
            }}
          />
          <Icon name="check" />
          Viewed
        </label>
      </div>
    </header>
  );
}

function estimatedDiffHeight({ lines }: ChangedFileView, model: FileModel): number {
  const rows = (lines?.added ?? 0) + (lines?.removed ?? 0) + USUAL_EXTRA_ROWS;
  return model.showsDiff.peek() ? rows * ROW_HEIGHT_PX : 0;
}

function Body({ entry, model }: FileProps): VNode {
  const { lines } = entry;
  const [diff, problem] = [model.diff.value, model.loaded.value?.problem];
  if (!lines) return <p class="file-note">It has no text to compare.</p>;
  if (model.isHeldBack.value) {
    return (
      <p class="file-note">
        This diff has {(lines.added + lines.removed).toLocaleString()} changed lines.{' '}
        <button type="button" class="link" onClick={() => (model.wantsLarge.value = true)}>
          Show the diff
        </button>
      </p>
    );
  }
  if (problem !== undefined) {
    return (
      <p class="file-note">
        {problem}{' '}
        <button type="button" class="link" onClick={() => attempt(model.read({ again: true }))}>
          Try again
        </button>
      </p>
    );
  }
  if (!diff) {
    return (
      <p class="file-note" style={{ height: `${estimatedDiffHeight(entry, model)}px` }}>
        Reading…
      </p>
    );
  }
  return (
    <>
      {diff.hunks.length === 0 && <p class="file-note">No lines differ.</p>}
      <Diff model={model} diff={diff} />
    </>
  );
}

/** The cards that have no lines to stand under. A folded file still shows what is being typed. */
function LooseCards({ model }: { model: FileModel }): VNode | null {
  const isFolded = model.isFolded.value;
  const loose = model.placedCards.value.filter(
    ({ card, spot }) => !spot && (!isFolded || hasBox(card) || card.id === activeCard.value),
  );
  if (loose.length === 0) return null;
  return (
    <div class="diff-cards">
      {loose.map(({ card }) => (
        <CodeCardView key={card.id} card={card} />
      ))}
    </div>
  );
}

function FileContent({ entry, model }: FileProps): VNode {
  useLayoutEffect(() => {
    model.isInPage = true;
    attempt(model.read());
    return () => void (model.isInPage = false);
  }, [entry.textsKey, model.showsDiff.value]);
  return (
    <>
      <Heading entry={entry} model={model} />
      <LooseCards model={model} />
      {!model.isFolded.value && <Body entry={entry} model={model} />}
    </>
  );
}

/** Far from the view a file is only its name, which a screen reader can still go to. */
export const FileSection = memo(
  ({ entry, isPinned }: { entry: ChangedFileView; isPinned: boolean }): VNode => {
    const model = modelOf(entry.file);
    return (
      <section
        class="file"
        data-file={entry.file}
        role="group"
        aria-label={entry.path}
        tabIndex={-1}
      >
        <WhileNear
          estimate={HEADING_HEIGHT_PX + estimatedDiffHeight(entry, model)}
          size={model.size}
          isPinned={isPinned}
          standIn={<h3 class="file-heading">{entry.path}</h3>}
        >
          <FileContent entry={entry} model={model} />
        </WhileNear>
      </section>
    );
  },
);
