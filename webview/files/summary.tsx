import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangesView } from '../../src/core/files/view';
import { countOf } from '../../src/core/text/words';
import { attempt } from '../state/notices';
import { Icon, type IconName } from '../ui/icon';
import { undoRevert } from './actions';
import { AskWhy } from './file';
import { goToFile } from './moving';

const MOST_NAMED = 6;

interface GroupProps<Item> {
  icon: IconName;
  label: string;
  items: Item[];
  children: (item: Item) => ComponentChildren;
}

function Group<Item extends { file: string }>({
  icon,
  label,
  items,
  children,
}: GroupProps<Item>): VNode | null {
  const [isWhole, setWhole] = useState(false);
  if (items.length === 0) return null;
  const named = isWhole ? items : items.slice(0, MOST_NAMED);
  return (
    <>
      <dt>
        <Icon name={icon} />
        {label} <span class="muted">{items.length}</span>
      </dt>
      <dd>
        {named.map((item) => (
          <span key={item.file}>{children(item)}</span>
        ))}
        {named.length < items.length && (
          <button type="button" class="link" onClick={() => setWhole(true)}>
            {items.length - named.length} more
          </button>
        )}
      </dd>
    </>
  );
}

function FileLink({ file, path }: { file: string; path: string }): VNode {
  return (
    <button
      type="button"
      class="file-link"
      title="Go to the file"
      onClick={() => attempt(goToFile(file))}
    >
      {path}
    </button>
  );
}

export function AgainstPlan({
  changes: { files, untouched },
}: {
  changes: ChangesView;
}): VNode | null {
  const [planned = [], unplanned = []] = [true, false].map((is) =>
    files.filter((entry) => entry.planned === is),
  );
  if (planned.length + unplanned.length + untouched.length === 0) return null;
  return (
    <section class="summary" aria-label="Against the plan">
      <h2>Against the plan</h2>
      <dl>
        <Group icon="pass" label="Planned and changed" items={planned}>
          {(entry) => <FileLink {...entry} />}
        </Group>
        <Group icon="diffIgnored" label="Planned but untouched" items={untouched}>
          {(entry) => (
            <>
              {entry.path} <AskWhy {...entry} />
            </>
          )}
        </Group>
        <Group
          icon="warning"
          label="Not in the plan"
          items={unplanned.filter(({ forbidden }) => !forbidden)}
        >
          {(entry) => <FileLink {...entry} />}
        </Group>
        <Group
          icon="warning"
          label="Was to be left alone"
          items={unplanned.filter(({ forbidden }) => forbidden)}
        >
          {(entry) => <FileLink {...entry} />}
        </Group>
      </dl>
    </section>
  );
}

/** What the person has done to the files, which the agent is yet to hear of. */
export function OwnEdits({ changes: { reverts, edited } }: { changes: ChangesView }): VNode | null {
  if (reverts.length === 0 && edited === 0) return null;
  return (
    <section class="summary" aria-label="Your edits">
      <h2>Your edits, which go with your verdict</h2>
      <ul>
        {reverts.map(({ revert, label }) => (
          <li key={revert}>
            <Icon name="discard" />
            {label}
            <button
              type="button"
              class="link"
              aria-label={`Undo: ${label}`}
              onClick={() => undoRevert(revert)}
            >
              Undo
            </button>
          </li>
        ))}
        {edited > 0 && (
          <li>
            <Icon name="edit" />
            Edited {countOf(edited, 'file')}
          </li>
        )}
      </ul>
    </section>
  );
}
