import { labelOf } from './selectors';

/* What a click or a key meant, as far as the page shows it. A page never says so itself. */

const CANCELS =
  /^(cancel|discard|never ?mind|clear|reset|abbrechen|verwerfen|annuler|annull?a|取消|キャンセル|취소|отмена)/i;
const CLOSES = /^(close|dismiss|[x×✕✖]$)/i;
const SAVES = /^(add|save|submit|send|post|apply|ok)\b/i;
const REMOVES = /^(delete|remove|[x×✕✖]$|🗑)/iu;
const BUTTON = 'button, a, input, [role=button], [onclick]';
/** In characters, besides the person's own words. */
const MAX_CONTEXT = 300;

export const isInSight = (element: Element): boolean =>
  element.checkVisibility({ visibilityProperty: true, opacityProperty: true });

export function buttonAt(target: EventTarget | null): Element | null {
  return target instanceof Element ? target.closest(BUTTON) : null;
}

/** Whether `words` stand in `text`, and not just inside a longer word or number. */
export function hasWords(text: string, words: string): boolean {
  const isJoined = (pair: string): boolean => /^[a-z\d]{2}$/i.test(pair);
  for (let at = text.indexOf(words); words && at >= 0; at = text.indexOf(words, at + 1)) {
    const end = at + words.length;
    if (!isJoined(text.slice(at - 1, at + 1)) && !isJoined(text.slice(end - 1, end + 1)))
      return true;
  }
  return false;
}

const linesOf = (text: string): string[] =>
  text.split('\n').flatMap((line) => line.replace(/\s+/g, ' ').trim() || []);
const shownLines = (): string[] => linesOf(document.body.innerText);

export function isShownInPage(text: string): boolean {
  return shownLines().join('\n').includes(text);
}

function wordsOn(button: Element | null): string {
  if (button instanceof HTMLInputElement)
    return /^(button|submit|reset)$/.test(button.type) ? button.value : '';
  return (button && (labelOf(button) ?? button.getAttribute('title'))) ?? '';
}

/** Made before the page's own handlers run, and asked after them. */
export class Act {
  private readonly linesBefore = shownLines();
  private readonly label: string;

  constructor(event: Event) {
    const isEscape = event instanceof KeyboardEvent && event.key === 'Escape';
    this.label = isEscape ? 'Close' : wordsOn(buttonAt(event.target));
  }

  /** Closing a box gives up what is in it only if the box has another button that keeps it. */
  cancels(field: Element): boolean {
    if (!CLOSES.test(this.label)) return CANCELS.test(this.label);
    let box = field;
    while (box.parentElement && !isInSight(box.parentElement)) box = box.parentElement;
    return [...box.querySelectorAll(BUTTON)].some((button) => SAVES.test(wordsOn(button)));
  }

  /** Whether it deleted this text from the page. */
  removes(text: string): boolean {
    return (
      REMOVES.test(this.label) && this.linesBefore.join('\n').includes(text) && !isShownInPage(text)
    );
  }

  /** The lines that it added around `words`, which often say what those are about. */
  echoOf(words: string): string | undefined {
    const counts = new Map<string, number>();
    for (const line of this.linesBefore) counts.set(line, (counts.get(line) ?? 0) + 1);
    const lines = shownLines();
    const isNew = lines.map((line) => {
      const left = counts.get(line) ?? 0;
      counts.set(line, left - 1);
      return left <= 0;
    });
    const [first = ''] = linesOf(words);
    const at = lines.findIndex((line, index) => isNew[index] && hasWords(line, first));
    if (at < 0) return undefined;
    let [from, to] = [at, at + 1];
    while (isNew[from - 1]) from--;
    while (isNew[to]) to++;
    const limit = words.length + MAX_CONTEXT;
    return [lines.slice(from, to).join('\n'), lines[at] ?? ''].find(
      ({ length }) => length <= limit,
    );
  }
}
