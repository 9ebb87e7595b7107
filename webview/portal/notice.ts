import { addStyles } from '../ui/styles';
import css from './notice.part.css';

let hasStyles = false;

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  textContent = '',
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { textContent });
}

/** What the portal shows in place of the app. It resolves when the button is pressed, if it has one. */
export function showNotice(title: string, text: string, action?: string): Promise<unknown> {
  if (!hasStyles) addStyles(css);
  hasStyles = true;
  const notice = Object.assign(element('div'), { className: 'portal-notice' });
  const button = element('button', action);
  notice.role = title ? 'alert' : 'status';
  notice.append(title && element('h1', title), element('p', text), action ? button : '');
  document.getElementById('app')?.replaceChildren(notice);
  return new Promise((resolve) => button.addEventListener('click', resolve));
}

/** A notice with no way on. `words` are the reader's own, for them to copy. */
export function stopAt(title: string, text: string, words: string[] = []): Promise<never> {
  const never = showNotice(title, text) as Promise<never>;
  const kept = [
    element('p', 'What you wrote in it is still here:'),
    element('pre', words.join('\n\n')),
  ];
  if (words.length > 0) document.querySelector('.portal-notice')?.append(...kept);
  return never;
}
