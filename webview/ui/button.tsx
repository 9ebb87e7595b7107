import type { ComponentChildren, HTMLAttributes, VNode } from 'preact';
import { Icon, type IconName } from './icon';

declare module 'preact' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- how JSX tags are declared
  namespace JSX {
    interface IntrinsicElements {
      'vscode-button': HTMLAttributes<HTMLElement> & { appearance: string; disabled?: boolean };
    }
  }
}

interface ButtonProps {
  primary?: boolean;
  disabled?: boolean;
  title?: string;
  onClick: () => void;
  children: ComponentChildren;
}

/** The toolkit's button. It loads after the first screen, and is styled to look the same until then. */
export function Button({ primary, disabled, title, onClick, children }: ButtonProps): VNode {
  return (
    <vscode-button
      class={primary ? 'primary' : 'secondary'}
      appearance={primary ? 'primary' : 'secondary'}
      // Never undefined: Preact passes that on as '', which the toolkit takes for true.
      disabled={disabled === true}
      title={title}
      onClick={() => disabled || onClick()}
    >
      {children}
    </vscode-button>
  );
}

interface ToolButtonProps {
  icon: IconName;
  label: string;
  /** Shows the label beside the icon. */
  labelled?: boolean;
  count?: number;
  shortcut?: string;
  pressed?: boolean;
  /** Leaves it out of an exported page. */
  needsHost?: boolean;
  /** Leaves it out of every page but VS Code's. */
  needsEditor?: boolean;
  onClick: () => void;
}

/** A quiet button, as in VS Code's toolbars. A plain element, since a long review has thousands. */
export function ToolButton({
  icon,
  label,
  labelled,
  count,
  shortcut,
  pressed,
  needsHost,
  needsEditor,
  onClick,
}: ToolButtonProps): VNode {
  return (
    <button
      type="button"
      class={needsEditor ? 'tool needs-editor' : needsHost ? 'tool needs-host' : 'tool'}
      title={shortcut ? `${label} (${shortcut})` : label}
      aria-label={count ? `${label} ${count}` : label}
      aria-pressed={pressed}
      onClick={onClick}
    >
      <Icon name={icon} />
      {labelled && <span>{label}</span>}
      {count ? <span class="count">{count}</span> : null}
    </button>
  );
}
