/** Shows the text for the person to copy, where the browser will not let a page do it. */
function offer(text: string): void {
  const dialog = document.body.appendChild(document.createElement('dialog'));
  dialog.className = 'copy-by-hand';
  dialog.ariaLabel = 'Copy this text';
  const box = Object.assign(document.createElement('textarea'), {
    value: text,
    readOnly: true,
    ariaLabel: 'The text to copy',
  });
  const close = Object.assign(document.createElement('button'), {
    className: 'link',
    textContent: 'Close',
    onclick: () => dialog.close(),
  });
  dialog.append('The browser did not copy this. Copy it from here.', box, close);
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

export async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    if (!copyByCommand(text)) offer(text);
  }
}
