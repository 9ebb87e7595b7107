import { element } from '../ui/element';
import type { ConnectionState } from './connection';

function wordsFor(state: ConnectionState): string {
  switch (state.name) {
    case 'connected':
      return '';
    case 'broken':
      return 'Not connected. What you type is kept here, and sent once Signoff is back.';
    case 'stopped':
      return 'Signoff has stopped serving. This tab goes on if it starts again.';
    case 'refused':
      return state.reason.replaceAll('`', '');
  }
}

/** Above every page: the way to the others, how many reviews wait, and whether the server is there. */
export class Bar {
  private readonly count = element('span', { className: 'count', hidden: true });
  private readonly status = element('p', { role: 'status' });

  constructor(root: HTMLElement) {
    const link = (label: string, href: string, page: string): HTMLElement =>
      element('a', {
        textContent: label,
        href,
        ariaCurrent: root.dataset.page === page ? 'page' : null,
      });
    const reviews = link('Reviews', './', 'inbox');
    reviews.append(this.count);
    const links = element('nav', { ariaLabel: 'Signoff' });
    links.append(reviews, link('Agents', './?page=agents', 'agents'));
    root.append(links, this.status);
  }

  showWaiting(count: number): void {
    this.count.hidden = count === 0;
    this.count.textContent = `${count} waiting`;
  }

  showState(state: ConnectionState): void {
    this.status.textContent = wordsFor(state);
    this.status.className = state.name;
  }
}
