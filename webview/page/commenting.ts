import { signal } from '@preact/signals';
import { THREAD_KINDS } from '../../src/core/events';
import type { PageElement, ThreadKind } from '../../src/core/model';
import { Lines } from '../../src/core/text/lines';
import { cardElement, cards } from '../comments/cards';
import { KIND_KEYS } from '../comments/kinds';
import { attachTo, reattaching } from '../comments/reattach';
import { focusDocument } from '../document/picking';
import type { From, FromFrame } from '../sandbox/messages';
import { anchored, sourceOf } from '../sandbox/threads';
import { openDraft } from '../state/drafts';
import { activateCard, activeCard } from '../state/layout';
import { showToast } from '../state/notices';
import { texts } from '../state/review';
import type { PageSession } from './session';

/** Turns what the person selects or picks in a page into threads. */
export class Commenting {
  readonly selection = signal<From<'selected'>['selection']>(undefined);
  readonly isPicking = signal(false);
  /** The cards whose text or element the page does not show. */
  readonly lost = signal<string[]>([]);

  constructor(readonly session: PageSession) {}

  hear(message: FromFrame): void {
    const { link } = this.session;
    if (message.type === 'selected') this.selection.value = message.selection;
    else if (message.type === 'lost' && message.ids.join() !== this.lost.peek().join())
      this.lost.value = message.ids;
    else if (message.type === 'picked' && this.isPicking.peek())
      this.begin('comment', message.element);
    else if (message.type === 'mark-clicked') this.showCard(message.id);
    else if (message.type === 'key' && link.hasFocus) this.press(message.key);
  }

  togglePicking(isOn = !this.isPicking.peek()): void {
    this.isPicking.value = isOn;
    this.session.link.pick(isOn);
    if (isOn) this.session.link.element?.focus();
  }

  cancel(): void {
    this.togglePicking(false);
    this.selection.value = undefined;
    this.session.link.post({ type: 'unselect' });
  }

  escape(): void {
    this.cancel();
    activeCard.value = reattaching.value = undefined;
    focusDocument();
  }

  /** Opens a box on the element or else on the selection, or moves the thread that is being re-attached there. */
  begin(kind: ThreadKind, element: PageElement | undefined = this.selection.peek()?.element): void {
    const { file, loaded } = this.session;
    const { revision = '', html = '' } = loaded.peek() ?? {};
    if (!element) return showToast({ text: 'Select text in the page first, or pick an element.' });
    // A page that waits for Refresh shows a text that the host may no longer have.
    const span =
      revision in texts.peek()
        ? sourceOf(element, html, { start: 0, end: html.length })
        : undefined;
    const { anchor, placed } = anchored(span, revision, new Lines(html));
    this.cancel();
    if (reattaching.peek()) attachTo({ file, anchor, element });
    else
      openDraft(
        { type: 'thread', kind, file, anchor, element },
        { placed, text: kind === 'replace' ? element.text : '' },
      );
  }

  goTo(id: string): void {
    this.showCard(id);
    this.session.link.post({ type: 'reveal', id });
  }

  private showCard(id: string): void {
    if (!cards.peek().some((card) => card.id === id)) return;
    activateCard(id);
    cardElement(id)?.scrollIntoView({ block: 'nearest' });
  }

  /** A page can claim any key, so only these few do anything, and none of them changes a thread. */
  private press(key: string): void {
    const kind = THREAD_KINDS.find((each) => KIND_KEYS[each] === key);
    if (key === 'Escape') this.escape();
    else if (kind && this.session.link.isInUse && this.selection.peek() && !reattaching.peek())
      this.begin(kind);
  }
}
