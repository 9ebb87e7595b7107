import { itemId } from '../../../src/core/pages/item-id';
import type { Typed } from '../messages';
import { Act, isInSight, isShownInPage } from './acts';
import { capture, send } from './channel';
import { editorOf, groupOf, isField, isFreeText, read, textOf, write } from './field-values';
import { labelOf, query, selectorOf } from './selectors';

const MAX_WATCHED = 300;

/** A field or editable text that the person has changed. */
export interface Changed extends Typed {
  element: HTMLElement;
  /** The lines in which the page repeated these words when it put the field away. */
  shown?: string;
  /** What it held when it was last submitted or put away, which Cancel goes back to. */
  kept?: Pick<Changed, 'text' | 'shown'>;
  /** What Cancel left in it, out of sight. */
  cancelled?: string;
}

export const isSecret = ({ element }: Changed): boolean => element.matches('[type=password]');

/** Tells the app of each change, also of those that the page makes at the person's click. */
export class Fields {
  private readonly changed = new Set<Changed>();
  /** Words that the page has moved from their field into a list of its own. */
  private readonly listed = new Set<Changed>();
  private readonly before = new WeakMap<Element, string>();
  private readonly loadedAt = Date.now();
  /** Goes up whenever the page takes away words of the person's, so that the next do not replace them. */
  private taken = 0;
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
      // After the page's own handlers.
      setTimeout(() => this.noteChoices());
    });
    capture('click', (event) => this.follow(event));
    capture('submit', (event) => this.follow(event));
    capture('keydown', (event) => /^(Enter|Escape)$/.test(event.key) && this.follow(event));
    addEventListener('load', () => this.restore(typed));
  }

  list(): Changed[] {
    return [...this.changed];
  }

  /** The fields that a preset's button may set: sliders, ticks and lists. */
  private choices(): HTMLElement[] {
    const all = [...document.querySelectorAll('input, select')]
      .slice(0, MAX_WATCHED)
      .filter(isField);
    return all.filter((field) => !isFreeText(field) && groupOf(field)[0] === field);
  }

  private note(element: HTMLElement): void {
    const isOwnField = isField(element);
    const known = this.list().find((each) => each.element === element) ?? {
      element,
      source: isOwnField ? ('field' as const) : ('edit' as const),
      selector: selectorOf(element),
      serial: `${this.loadedAt}.${this.taken}`,
      about: isOwnField ? labelOf(element) : undefined,
      was: this.before.get(element) ?? (isOwnField ? read(element, 'written') : ''),
      text: '',
    };
    Object.assign(known, { text: textOf(element), shown: undefined, cancelled: undefined });
    this.changed.add(known);
    this.tell(known);
  }

  private tell(field: Changed, isTakenBack = false): void {
    const { source, selector, serial, about, text, was, shown } = field;
    const change = isSecret(field) ? undefined : { text, was, shown };
    send({ type: 'typed', source, selector, serial, about, change, isTakenBack });
  }

  /** Sees what a click or a key does to the changed fields, once the page's own handlers have run. */
  private follow(event: Event): void {
    const act = this.changed.size + this.listed.size > 0 ? new Act(event) : undefined;
    const inSight = this.list().filter(({ element }) => isInSight(element));
    const { type, target } = event;
    const isReset =
      type === 'click' && target instanceof Element && target.closest('[type=reset]') !== null;
    setTimeout(() => {
      // Here it is the person who clears their words.
      for (const { element } of isReset ? this.list() : [])
        if (element.isConnected) this.note(element);
      if (act && !isReset) this.afterAct(act, inSight);
      this.noteChoices();
    });
  }

  private afterAct(act: Act, wereInSight: Changed[]): void {
    for (const field of wereInSight) {
      const element = this.elementOf(field);
      const isCleared =
        !element || (textOf(element) !== field.text && textOf(element) === field.was);
      if (!isCleared && isInSight(element)) continue;
      if (act.cancels(field.element)) this.takeBack(field, field.kept);
      else this.putAway(field, act);
    }
    for (const field of [...this.changed, ...this.listed]) {
      if (field.shown === undefined) continue;
      if (act.removes(field.shown)) this.takeBack(field, undefined);
      // The field is back beside the page's own copy of the words, so it is for the next ones.
      else if (
        !wereInSight.includes(field) &&
        isInSight(field.element) &&
        isShownInPage(field.shown)
      )
        this.release(field);
    }
  }

  private putAway(field: Changed, act: Act): void {
    const { element, text, was } = field;
    const isWords = isField(element) && isFreeText(element) && !isSecret(field) && text !== was;
    const shown = isWords ? act.echoOf(text) : undefined;
    field.kept = { text, shown: shown ?? field.shown };
    if (shown === undefined) return;
    field.shown = shown;
    if (!this.changed.has(field)) this.listed.add(field);
    this.tell(field);
  }

  private takeBack(field: Changed, kept: Changed['kept']): void {
    const { text = field.was, shown } = kept ?? {};
    if (text === field.text) return;
    Object.assign(field, { text, shown, kept, cancelled: textOf(field.element) });
    this.listed.delete(field);
    this.tell(field, true);
  }

  private noteChoices(): void {
    this.settle();
    const known = new Set(this.list().map(({ element }) => element));
    for (const field of this.choices())
      if (!known.has(field) && (this.before.get(field) ?? textOf(field)) !== textOf(field))
        this.note(field);
  }

  /** The element that is this field now, as a page may draw it anew or reuse it for another. */
  private elementOf({ element: last, selector, source, about }: Changed): HTMLElement | undefined {
    const element = last.isConnected ? last : query(selector);
    return element && (source === 'edit' || labelOf(element) === about) ? element : undefined;
  }

  /** Follows what the page has done to the changed fields. Words that it has cleared away stay as they were last told. */
  private settle(): void {
    for (const each of this.list()) {
      const element = this.elementOf(each);
      const now = element && textOf(element);
      if (element && (now === each.text || (now === each.cancelled && !isInSight(element)))) {
        each.element = element;
        continue;
      }
      const isStillTheirs =
        isField(element) &&
        !(each.kept?.text === each.text && now === each.was) &&
        (!isFreeText(element) || (element === each.element && now !== ''));
      if (isStillTheirs) this.note((each.element = element));
      else this.release(each);
    }
  }

  private release(field: Changed): void {
    if (!this.changed.delete(field)) return;
    if (field.shown !== undefined) this.listed.add(field);
    this.before.delete(field.element);
    this.taken++;
    if (field.text !== field.was)
      send({ type: 'cleared', field: itemId(field.source, field.selector, field.serial) });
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
      const kept = isInSight(element) ? undefined : { text: each.text };
      if (textOf(element) === each.text) this.changed.add({ ...each, element, kept });
    }
    this.isRestoring = false;
  }
}
