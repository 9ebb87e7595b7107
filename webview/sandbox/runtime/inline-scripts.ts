import { provide } from './channel';

/*
 * The inherited policy refuses `onclick="…"` and any script without the nonce. Each handler is
 * compiled here instead, just before an event reaches its element.
 */

function compile(element: Element, name: string): void {
  const code = element.getAttribute(name);
  const handlers = element as unknown as Record<string, unknown>;
  if (code === null || handlers[name] !== null) return;
  // The scopes that a browser gives an inline handler.
  const source = `with(document)with(this.form||{})with(this)return function(event){${code}\n}`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- it is the page's own code
    handlers[name] = Function(source).call(element);
  } catch (error) {
    reportError(error);
  }
}

export function enableInlineScripts(nonce: string): void {
  const names = Object.keys(HTMLElement.prototype)
    .concat(Object.keys(Element.prototype))
    .filter((name) => name.startsWith('on'));
  const beforeEvent = (event: Event): void => {
    for (const node of event.composedPath())
      if (node instanceof Element) compile(node, `on${event.type}`);
  };
  // On the document, as an image's `load` never reaches the window.
  for (const name of names)
    document.addEventListener(name.slice(2), beforeEvent, { capture: true, passive: true });
  // The body's handlers are the window's.
  document.addEventListener('DOMContentLoaded', () => {
    for (const name of document.body.getAttributeNames())
      if (name.startsWith('on')) compile(document.body, name);
  });

  const create = document.createElement.bind(document) as (...given: unknown[]) => HTMLElement;
  provide(document, 'createElement', (...given: unknown[]) => {
    const element = create(...given);
    if (element instanceof HTMLScriptElement) element.nonce = nonce;
    return element;
  });
}
