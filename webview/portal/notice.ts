import { addStyles } from '../ui/styles';
import css from './notice.part.css';

let hasStyles = false;

function element<Tag extends 'div' | 'h1' | 'p' | 'button'>(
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

/** A notice with no way on. */
export async function stopAt(title: string, text: string): Promise<never> {
  return (await showNotice(title, text)) as never;
}
