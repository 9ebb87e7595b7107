import { element } from '../ui/element';
import { addStyles } from '../ui/styles';
import css from './notice.part.css';

let hasStyles = false;

/** What the portal shows in place of the app. It resolves when its button is pressed. `words` are the reader's own, to copy. */
export function showNotice(
  title: string,
  text: string,
  { action, words = [] }: { action?: string; words?: string[] } = {},
): Promise<unknown> {
  if (!hasStyles) addStyles(css);
  hasStyles = true;
  const notice = element('div', { className: 'portal-notice' });
  const button = element('button', { textContent: action });
  notice.role = title ? 'alert' : 'status';
  notice.append(
    title && element('h1', { textContent: title }),
    element('p', { textContent: text }),
  );
  if (words.length > 0)
    notice.append(
      element('p', { textContent: 'What you wrote in it is still here:' }),
      element('pre', { textContent: words.join('\n\n') }),
    );
  if (action) notice.append(button);
  document.getElementById('app')?.replaceChildren(notice);
  return new Promise((resolve) => button.addEventListener('click', resolve));
}

/** A notice with no way on. */
export function stopAt(title: string, text: string, words: string[] = []): Promise<never> {
  return showNotice(title, text, { words }) as Promise<never>;
}
