import { provide, send } from './channel';

function follow(href: string): void {
  if (href.startsWith('#')) location.hash = href;
  else if (/^javascript:/i.test(href)) (0, eval)(decodeURI(href.slice('javascript:'.length)));
  else send({ type: 'link', href: href.slice(0, 2000) });
}

/** Any navigation is blocked, and would leave the frame empty. Even `#top` counts as one here. */
export function containNavigation(): void {
  /** Runs `act` after the page's own handlers, wherever one of them stops the event. */
  const last = (event: Event, act: () => void): void => {
    const done = new AbortController();
    const finish = (seen: Event): void => {
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else tells it
      if (seen !== event || !(event.cancelBubble || event.currentTarget === window)) return;
      if (!event.defaultPrevented) act();
      event.preventDefault();
    };
    for (const node of event.composedPath())
      node.addEventListener(event.type, finish, { signal: done.signal });
    setTimeout(() => done.abort());
  };
  // On the document and so after inline handlers are compiled, which must come before `finish`.
  document.addEventListener(
    'click',
    (event) => {
      const link = event
        .composedPath()
        .find(
          (node): node is Element => node instanceof Element && node.matches('a[href], area[href]'),
        );
      if (link) last(event, () => follow(link.getAttribute('href')?.trim() ?? ''));
    },
    true,
  );
  document.addEventListener(
    'submit',
    (event) => closesDialog(event) || last(event, () => undefined),
    true,
  );
  provide(window, 'open', (href: unknown = '') => (follow(String(href)), null));
  for (const name of ['pushState', 'replaceState'] as const) {
    // With no address, which is all that this document may have.
    provide(history, name, (state: unknown) =>
      History.prototype.replaceState.call(history, state, ''),
    );
  }
}

export function closesDialog({ target, submitter }: SubmitEvent): boolean {
  return (
    (
      submitter?.getAttribute('formmethod') ?? (target as Element).getAttribute('method')
    )?.toLowerCase() === 'dialog'
  );
}
