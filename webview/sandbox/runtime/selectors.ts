const MOST_LABEL = 80;
const MOST_NAME = 100;

/** `undefined` too for a selector that is not valid. */
export function query(selector: string): HTMLElement | undefined {
  try {
    return document.querySelector<HTMLElement>(selector) ?? undefined;
  } catch {
    return undefined;
  }
}

const isOnly = (selector: string): boolean => document.querySelectorAll(selector).length === 1;

/** The selectors that name an element whatever its place. */
function namesOf(element: Element): string[] {
  const names = ['id', 'data-note', 'data-testid', 'name'].flatMap((attribute) => {
    const value = element.getAttribute(attribute);
    if (!value || value.length > MOST_NAME) return [];
    const quoted = `"${value.replace(/["\\\n]/g, (mark) => `\\${mark === '\n' ? 'a ' : mark}`)}"`;
    return attribute === 'id'
      ? `#${CSS.escape(value)}`
      : `${attribute === 'name' ? element.localName : ''}[${attribute}=${quoted}]`;
  });
  return names.filter(
    (name) => isOnly(name) || (element.matches('[type=radio]') && query(name) === element),
  );
}

export function isNamedBy(selector: string, element: Element): boolean {
  return namesOf(element).includes(selector);
}

function stepOf(element: Element): string {
  const classes = [...element.classList]
    .filter((name) => /^[a-z][\w-]{0,30}$/i.test(name))
    .slice(0, 1);
  const step = [CSS.escape(element.localName), ...classes].join('.');
  const kin = [...(element.parentElement?.children ?? [])].filter(
    ({ localName }) => localName === element.localName,
  );
  return kin.filter((other) => other.matches(step)).length > 1
    ? `${step}:nth-of-type(${kin.indexOf(element) + 1})`
    : step;
}

/** The shortest path that leads to this element alone. */
export function selectorOf(element: Element): string {
  const steps: string[] = [];
  for (let at: Element | null = element; at; at = at.parentElement) {
    const [name] = namesOf(at);
    steps.unshift(name ?? stepOf(at));
    if (name !== undefined || isOnly(steps.join(' > '))) break;
  }
  return steps.join(' > ');
}

/** What a person would call a field or a button. */
export function labelOf(element: Element): string | undefined {
  const { labels, type, name } = element as Partial<HTMLInputElement>;
  const ownWords = (label?: Element | null): string | undefined =>
    [...(label?.childNodes ?? [])]
      // A value that is shown beside a slider is no part of its name.
      .filter(
        (node) =>
          !node.contains(element) && !(node instanceof Element && node.matches('output, [id]')),
      )
      .map(({ textContent }) => textContent)
      .join('');
  const isFieldAlone = element.matches(
    'input:not([type=checkbox], [type=submit], [type=button]), select, textarea',
  );
  const words = [
    type === 'radio' && (ownWords(element.closest('fieldset')?.querySelector('legend')) || name),
    element.getAttribute('aria-label'),
    ownWords(labels?.[0]),
    isFieldAlone &&
      element.previousElementSibling?.matches(
        'label, p, h1, h2, h3, h4, h5, h6, span, b, strong',
      ) &&
      element.previousElementSibling.textContent,
    element.getAttribute('placeholder'),
    !element.matches('select, textarea') && element.textContent,
    name,
  ];
  return words
    .map((each) => (each || '').replace(/\s+/g, ' ').trim().slice(0, MOST_LABEL))
    .find(Boolean);
}
