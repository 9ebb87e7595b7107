import type { VNode } from 'preact';
import { THREAD_KINDS } from '../../src/core/events';
import { kindLabel } from '../../src/core/labels';
import type { ThreadKind } from '../../src/core/model';
import { ToolButton } from '../ui/button';
import { KIND_ICONS, KIND_KEYS } from './kinds';
import { reattaching } from './reattach';

interface KindButtonsProps {
  kinds?: readonly ThreadKind[];
  isOnCode?: boolean;
  onKind: (kind: ThreadKind) => void;
  onAttach: () => void;
}

/** What an action bar holds: the kinds of remark or, while a thread is being moved, the way to put it here. */
export function KindButtons({
  kinds = THREAD_KINDS,
  isOnCode = false,
  onKind,
  onAttach,
}: KindButtonsProps): VNode {
  if (reattaching.value)
    return (
      <ToolButton
        icon="pin"
        label={`Attach ${reattaching.value} here`}
        labelled
        shortcut="m"
        onClick={onAttach}
      />
    );
  return (
    <>
      {kinds.map((kind) => (
        <ToolButton
          key={kind}
          icon={KIND_ICONS[kind]}
          label={kindLabel(kind, isOnCode)}
          labelled
          shortcut={KIND_KEYS[kind]}
          onClick={() => onKind(kind)}
        />
      ))}
    </>
  );
}
