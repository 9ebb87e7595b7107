import { provide } from './channel';

function selectedText(): string {
  const field = document.activeElement;
  const isField = field instanceof HTMLTextAreaElement || field instanceof HTMLInputElement;
  return isField
    ? field.value.slice(field.selectionStart ?? 0, field.selectionEnd ?? undefined)
    : String(getSelection());
}

/** A page reads back only what it copied itself, and never what the person has on the clipboard. */
export function provideClipboard(onCopy: (text: string) => void): void {
  let held = '';
  const copy = (text: unknown): Promise<void> => Promise.resolve(onCopy((held = String(text))));
  provide(navigator, 'clipboard', {
    writeText: copy,
    readText: () => Promise.resolve(held),
    async write(items: ClipboardItem[]): Promise<void> {
      const item = items.find(({ types }) => types.includes('text/plain'));
      if (item) await copy(await (await item.getType('text/plain')).text());
    },
  });
  const run = (Reflect.get(document, 'execCommand') as (...given: unknown[]) => boolean).bind(
    document,
  );
  provide(document, 'execCommand', (command: string, showsUi?: boolean, value?: string) => {
    if (command.toLowerCase() !== 'copy') return run(command, showsUi, value);
    void copy(selectedText());
    return true;
  });
}
