import type { Typed } from '../messages';
import { capture, send } from './channel';
import { editorOf, groupOf, isField, isFreeText, read, textOf, write } from './field-values';
import { labelOf, query, selectorOf } from './selectors';

const MOST_WATCHED = 300;

/** A field or editable text that the person has changed. */
export interface Changed extends Typed {
  element: HTMLElement;
}

/** Tells the app of each change, also of those that the page makes at the person's click. */
export class Fields {
  private readonly changed = new Set<Changed>();
  private readonly before = new WeakMap<Element, string>();
  private readonly loadedAt = Date.now();
  private replaced = 0;
  private isRestoring = false;

  /** `typed` is put back once the page has loaded. */
  constructor(typed: Typed[]) {
    const subjectOf = ({ target }: Event): HTMLElement | undefined =>
      isField(target) ? groupOf(target)[0] : editorOf(target);
    for (const type of ['focusin', 'pointerdown', 'beforeinput'] as const) {
      capture(type, (event) => {
        this.settle();
        for (const subject of [
          subjectOf(event) ?? [],
          type === 'beforeinput' ? [] : this.choices(),
        ].flat())
          if (!this.before.has(subject)) this.before.set(subject, textOf(subject));
      });
    }
    capture('input', (event) => {
      const subject = subjectOf(event);
      if (subject && !this.isRestoring) this.note(subject);
    });
    for (const type of ['click', 'input', 'submit'] as const) {
      capture(type, ({ target }) => {
        const isReset =
          type === 'click' && target instanceof Element && target.closest('[type=reset]') !== null;
        // After the page's own handlers.
        setTimeout(() => this.afterAct(isReset));
      });
    }
    addEventListener('load', () => this.restore(typed));
  }

  /** Changes whenever the page has taken away words of the person's, so that the next do not replace them. */
  get serial(): string {
    return `${this.loadedAt}.${this.replaced}`;
  }

  list(): Changed[] {
    return [...this.changed];
  }

  /** The fields that a preset's button may set: sliders, ticks and lists. */
  private choices(): HTMLElement[] {
    const all = [...document.querySelectorAll('input, select')]
      .slice(0, MOST_WATCHED)
      .filter(isField);
    return all.filter((field) => !isFreeText(field) && groupOf(field)[0] === field);
  }

  private note(element: HTMLElement): void {
    const isOwnField = isField(element);
    const known = this.list().find((each) => each.element === element) ?? {
      element,
      source: isOwnField ? ('field' as const) : ('edit' as const),
      selector: selectorOf(element),
      serial: this.serial,
      about: isOwnField ? labelOf(element) : undefined,
      was: this.before.get(element) ?? (isOwnField ? read(element, 'written') : ''),
      text: '',
    };
    known.text = textOf(element);
    this.changed.add(known);
    const { source, selector, serial, about, text, was } = known;
    send({
      type: 'typed',
      source,
      selector,
      serial,
      about,
      change: element.matches('[type=password]') ? undefined : { text, was },
    });
  }

  private afterAct(isReset: boolean): void {
    // Here it is the person who clears their words.
    for (const { element } of isReset ? this.list() : [])
      if (element.isConnected) this.note(element);
    this.settle();
    const known = new Set(this.list().map(({ element }) => element));
    for (const field of this.choices())
      if (!known.has(field) && (this.before.get(field) ?? textOf(field)) !== textOf(field))
        this.note(field);
  }

  /** Follows what the page has done to the changed fields. Words that it has cleared away stay as they were last told. */
  private settle(): void {
    for (const each of this.list()) {
      const element = each.element.isConnected ? each.element : query(each.selector);
      const isSame =
        element !== undefined && (each.source === 'edit' || labelOf(element) === each.about);
      if (isSame && textOf(element) === each.text) each.element = element;
      else if (
        isSame &&
        isField(element) &&
        (!isFreeText(element) || (element === each.element && element.value !== ''))
      )
        this.note((each.element = element));
      else {
        this.changed.delete(each);
        this.before.delete(each.element);
        this.replaced++;
      }
    }
  }

  /** Only into the field that has the same label, or the text that is as it was. */
  private restore(typed: Typed[]): void {
    this.isRestoring = true;
    for (const each of typed.toReversed()) {
      const element = query(each.selector);
      if (!element || this.list().some((known) => known.element === element)) continue;
      const isSame =
        each.source === 'field'
          ? isField(element) && labelOf(element) === each.about
          : editorOf(element) === element && [each.was, each.text].includes(textOf(element));
      if (!isSame) continue;
      if (textOf(element) !== each.text && isField(element)) write(element, each.text);
      else if (textOf(element) !== each.text) element.innerText = each.text;
      if (textOf(element) === each.text) this.changed.add({ ...each, element });
    }
    this.isRestoring = false;
  }
}
