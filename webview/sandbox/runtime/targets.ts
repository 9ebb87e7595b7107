import type { PageElement } from '../../../src/core/model';
import { occurrences, type Span } from '../../../src/core/text/span';
import { truncated } from '../../../src/core/text/words';
import type { Mark } from '../messages';
import { PageText, squeezed } from './page-text';
import { isNamedBy, query, selectorOf } from './selectors';

/* What a comment is on, and finding that again. When in doubt, it is not found. */

const CONTEXT = 32;
const MOST_HTML = 300;
const MOST_ELEMENT_TEXT = 200;
const MOST_SELECTED = 20_000;
const MOST_CANDIDATES = 2000;

/** A path from a name does not shift to another element, unless it has a number, as `#row-3` has. */
const isSteady = (selector: string): boolean =>
  /^\w*[#[]/.test(selector) && !/\d/.test(selector.replace(/\bh[1-6]\b/g, ''));

function htmlOf(element: Element): string {
  return truncated(
    element.outerHTML.replace(/(data:[\w/+-]+)[;,][^"')\s]{40,}/g, '$1…').replace(/\s+/g, ' '),
    MOST_HTML,
  );
}

function around({ text }: PageText, { start, end }: Span): Pick<PageElement, 'before' | 'after'> {
  return {
    before: text.slice(Math.max(0, start - CONTEXT), start),
    after: text.slice(end, end + CONTEXT),
  };
}

function described(page: PageText, element: Element, span: Span): PageElement {
  const isOnly =
    span.end > span.start &&
    occurrences(page.text, page.text.slice(span.start, span.end), 2).length === 1;
  return { selector: selectorOf(element), html: htmlOf(element), ...around(page, span), isOnly };
}

export function describeElement(element: Element): PageElement {
  const page = new PageText();
  const span = page.spanOfElement(element);
  const head = { start: span.start, end: Math.min(span.end, span.start + MOST_ELEMENT_TEXT) };
  return {
    ...described(page, element, span),
    text: element.getAttribute('data-note') || truncated(page.readable(head), MOST_ELEMENT_TEXT),
  };
}

export function describeRange(given: Range): PageElement | undefined {
  const page = new PageText();
  const span = page.spanOf(given);
  if (span.start >= span.end) return undefined;
  span.end = Math.min(span.end, span.start + MOST_SELECTED / 2);
  const within = page.rangeOf(span).commonAncestorContainer;
  const element = within instanceof Element ? within : within.parentElement;
  return element
    ? { ...described(page, element, span), text: page.readable(span), isText: true }
    : undefined;
}

/** Of places with the right text, the one that is still between the same words, or else beside some. */
function likeliest<Found extends { span: Span }>(
  page: PageText,
  target: PageElement,
  all: Found[],
  isInPlace: (found: Found) => boolean,
): Found | undefined {
  const sidesOf = ({ span }: Found): number => {
    const { before, after } = around(page, span);
    return Number(before === target.before) + Number(after === target.after);
  };
  const same = all.filter((found) => sidesOf(found) === 2);
  if (same.length > 0) return same.length === 1 ? same[0] : same.find(isInPlace);
  if (all.length === 1 && target.isOnly) return all[0];
  const [named, another] = isSteady(target.selector) ? all.filter(isInPlace) : [];
  if (named && !another) return named;
  // A repeated label that shares only one side may be that of the row next to it.
  const beside = all.filter((found) => sidesOf(found) === 1);
  return beside.length === 1 && target.isOnly ? beside[0] : undefined;
}

function findText(page: PageText, target: PageElement, text: string): Range | undefined {
  const wanted = squeezed(text);
  const all = (wanted ? occurrences(page.text, wanted, MOST_CANDIDATES) : []).map((start) => ({
    span: { start, end: start + wanted.length },
  }));
  const holder = query(target.selector);
  const found = likeliest(
    page,
    target,
    all,
    ({ span }) => holder?.contains(page.rangeOf(span).commonAncestorContainer) === true,
  );
  return found && page.rangeOf(found.span);
}

function findElement(page: PageText, target: PageElement): Element | undefined {
  const named = query(target.selector);
  // An agent's question has only a selector.
  if (
    named &&
    (target.html === undefined ||
      (isNamedBy(target.selector, named) &&
        (isSteady(target.selector) || named.getAttribute('data-note') === target.text)))
  )
    return named.checkVisibility() ? named : undefined;
  const tag = /^<([\w-]+)/.exec(target.html ?? '')?.[1];
  const wanted = squeezed(target.text ?? '').replace(/…$/, '');
  const kin = [...(tag ? document.getElementsByTagName(tag) : [])]
    .filter((element) => element.checkVisibility())
    .slice(0, MOST_CANDIDATES)
    .map((element) => ({ element, span: page.spanOfElement(element) }));
  const alike = kin.filter(({ element, span }) => {
    if (!wanted) return htmlOf(element) === target.html;
    const isWhole = (target.text?.length ?? 0) < MOST_ELEMENT_TEXT - 1;
    return (
      page.text.startsWith(wanted, span.start) &&
      (isWhole ? span.end - span.start === wanted.length : span.end - span.start >= wanted.length)
    );
  });
  const isInPlace = ({ element }: { element: Element }): boolean => element === named;
  // Failing that: in the same place and between the same words, with other text, as a counter has.
  const kept = alike.find(isInPlace);
  if (kept && isNamedBy(target.selector, kept.element)) return kept.element;
  return (
    likeliest(page, target, alike, isInPlace) ??
    likeliest(page, { ...target, isOnly: false }, kin.filter(isInPlace), isInPlace)
  )?.element;
}

export function find(page: PageText, { element, reworded }: Mark): Range | Element | undefined {
  if (!element.isText) return findElement(page, element);
  return (
    findText(page, element, element.text ?? '') ??
    findText(page, { ...element, isOnly: true }, reworded === element.text ? '' : (reworded ?? ''))
  );
}
