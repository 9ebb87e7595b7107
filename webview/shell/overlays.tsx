import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { showsHelp } from '../state/layout';
import { announcement, closeToast, toast, undo } from '../state/notices';
import { ToolButton } from '../ui/button';
import { Icon } from '../ui/icon';
import { COMMAND_KEY } from '../ui/keys';
import { currentShortcuts } from './shortcuts';

export function Help(): VNode | null {
  const dialog = useRef<HTMLDialogElement>(null);
  const isOpen = showsHelp.value;
  useLayoutEffect(() => dialog.current?.showModal(), [isOpen]);
  if (!isOpen) return null;
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      class="help"
      aria-label="Keyboard shortcuts"
      onClose={() => (showsHelp.value = false)}
      onClick={({ target }) => target === dialog.current && close()}
      // Past its one button the keyboard would leave the panel, and Escape could not close it.
      onKeyDown={(event) => event.key === 'Tab' && event.preventDefault()}
    >
      <div class="help-heading">
        <h2>Keyboard shortcuts</h2>
        <ToolButton icon="close" label="Close" shortcut="Escape" onClick={close} />
      </div>
      <div class="help-groups">
        {Object.entries(currentShortcuts()).map(([name, shortcuts]) => (
          <section key={name}>
            <h3>{name}</h3>
            <dl>
              {shortcuts.map(({ keys, does }) => (
                <>
                  <dt>
                    {Object.keys(keys).map((key) => (
                      <kbd>{key}</kbd>
                    ))}
                  </dt>
                  <dd>{does}</dd>
                </>
              ))}
            </dl>
          </section>
        ))}
        <section>
          <h3>In a box</h3>
          <dl>
            <dt>
              <kbd>{COMMAND_KEY}+Enter</kbd>
            </dt>
            <dd>Add it</dd>
            <dt>
              <kbd>Escape</kbd>
            </dt>
            <dd>Leave it, and keep its words</dd>
          </dl>
        </section>
      </div>
    </dialog>
  );
}

export function Toasts(): VNode {
  const shown = toast.value;
  const goAhead = (): void => {
    closeToast();
    shown?.anyway?.run();
  };
  return (
    <div class="toasts" role="status">
      <span class="unseen">{announcement.value}</span>
      {shown && (
        <div class={shown.isError ? 'toast error' : 'toast'}>
          {shown.isError && <Icon name="error" />}
          {shown.anyway && <Icon name="warning" />}
          <p>{shown.text}</p>
          {shown.anyway && (
            <button type="button" class="link" onClick={goAhead}>
              {shown.anyway.label}
            </button>
          )}
          {shown.undo && (
            <button type="button" class="link" title="Undo (u)" onClick={undo}>
              Undo
            </button>
          )}
          <ToolButton icon="close" label="Close" onClick={closeToast} />
        </div>
      )}
    </div>
  );
}
