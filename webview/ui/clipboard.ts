import css from './clipboard.part.css';
import { element } from './element';

/** Shows the text for the person to copy, where the browser will not let a page do it. */
function offer(text: string): void {
  const dialog = element('dialog', { className: 'copy-by-hand', ariaLabel: 'Copy this text' });
  const box = element('textarea', {
    value: text,
    readOnly: true,
    ariaLabel: 'The text to copy',
  });
  const close = element('button', {
    className: 'link',
    textContent: 'Close',
    onclick: () => dialog.close(),
  });
  const style = element('style', { textContent: css });
  dialog.append(style, 'The browser did not copy this. Copy it from here.', box, close);
  document.body.append(dialog);
  dialog.onclose = (): void => dialog.remove();
  dialog.showModal();
  box.select();
}

/** The only way on plain HTTP, where a page has no `navigator.clipboard`. */
function copyByCommand(text: string): boolean {
  const put = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', put);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- it has no successor there
  const isCopied = document.execCommand('copy');
  document.removeEventListener('copy', put);
  return isCopied;
}

/** In a browser. Resolves to false if the person has to copy the text from a dialog. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    if (copyByCommand(text)) return true;
    offer(text);
    return false;
  }
}
