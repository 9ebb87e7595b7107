import type { VNode } from 'preact';
import { showToast } from '../../state/notices';
import { ToolButton } from '../../ui/button';

interface RestoreButtonProps {
  about: string;
  edited: string;
  /** `undefined` stands for the agent's text. */
  onChange: (text: string | undefined) => void;
}

/** Puts the agent's text back, and offers to undo that. */
export function RestoreButton({ about, edited, onChange }: RestoreButtonProps): VNode {
  const restore = (): void => {
    onChange(undefined);
    showToast({ text: 'The text is as it was.', undo: () => onChange(edited) });
  };
  return <ToolButton icon="discard" label={`Restore ${about}`} onClick={restore} />;
}
