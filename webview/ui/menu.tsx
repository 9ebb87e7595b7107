import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from './icon';

export interface MenuItem {
  label: string;
  detail?: string;
  run: () => void;
}

interface MenuProps {
  label: string;
  disabled: boolean;
  items: MenuItem[];
}

/** The arrow half of a split button, and the menu under it. */
export function MenuButton({ label, disabled, items }: MenuProps): VNode {
  const [isOpen, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const buttons = (): HTMLElement[] => [...(root.current?.querySelectorAll('button') ?? [])];
  useLayoutEffect(() => {
    if (isOpen) buttons()[1]?.focus();
  }, [isOpen]);

  const close = (): void => {
    buttons()[0]?.focus();
    setOpen(false);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!isOpen || event.key === 'Tab') return;
    event.stopPropagation();
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const entries = buttons().slice(1);
    if (event.key === 'Escape') close();
    if (step === undefined) return;
    event.preventDefault();
    entries.at((entries.indexOf(event.target as HTMLElement) + step) % entries.length)?.focus();
  };

  return (
    <div
      class="menu-button"
      ref={root}
      onKeyDown={onKeyDown}
      onFocusOut={({ relatedTarget }) =>
        root.current?.contains(relatedTarget as Node) || setOpen(false)
      }
    >
      <button
        type="button"
        aria-label={label}
        title={label}
        aria-haspopup="menu"
        aria-expanded={isOpen}
        disabled={disabled}
        onClick={() => setOpen(!isOpen)}
      >
        <Icon name="chevronDown" />
      </button>
      {isOpen && (
        <div class="menu" role="menu" aria-label={label}>
          {items.map((item) => (
            <button
              key={item.label}
              type="button"
              role="menuitem"
              onClick={() => {
                close();
                item.run();
              }}
            >
              {item.label}
              {item.detail && <small>{item.detail}</small>}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
