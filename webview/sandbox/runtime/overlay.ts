const STYLE = `
.box { position: fixed; box-sizing: border-box; border: 2px solid #3b82f6; border-radius: 3px; }
.box.active { border-color: #f59e0b; }
.box.aim { background: #3b82f626; }
button { position: fixed; padding: 0 5px; border: 1px solid #fff; border-radius: 8px; background: #1d4ed8; color: #fff;
  font: 600 10px/14px system-ui, sans-serif; white-space: nowrap; cursor: pointer; pointer-events: auto; }
button.active { background: #92400e; }`;

const PAGE_STYLE = `
::highlight(signoff-mark) { background: #3b82f640; }
::highlight(signoff-active) { background: #f59e0b66; }`;

let shadow: ShadowRoot | undefined;

/** A place to draw over the page that its styles, its selectors and its body know nothing of. */
export function layer(): HTMLElement {
  if (!shadow) {
    const host = document.createElement('signoff-overlay');
    host.style.cssText = 'all: initial; position: fixed; pointer-events: none';
    host.popover = 'manual';
    shadow = document.documentElement.appendChild(host).attachShadow({ mode: 'open' });
    shadow.appendChild(document.createElement('style')).textContent = STYLE;
    document.head.appendChild(document.createElement('style')).textContent = PAGE_STYLE;
  }
  raise();
  return shadow.appendChild(document.createElement('div'));
}

/** Above the dialog that the page opened last. */
export function raise(): void {
  const host = shadow?.host as HTMLElement | undefined;
  for (const isShown of [false, true]) if (host?.isConnected) host.togglePopover(isShown);
}

export function boxAround(element: Element, kind = ''): HTMLElement {
  const { left, top, width, height } = element.getBoundingClientRect();
  const box = Object.assign(document.createElement('div'), { className: `box ${kind}` });
  box.style.cssText = `left: ${left - 2}px; top: ${top - 2}px; width: ${width + 4}px; height: ${height + 4}px`;
  return box;
}

export const isOverlay = (target: unknown): boolean => target === shadow?.host;
