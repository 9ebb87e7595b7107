import { itemId } from '../../../src/core/pages/item-id';
import type { From } from '../messages';
import { buttonAt } from './acts';
import { capture, provide, send } from './channel';
import { provideClipboard } from './clipboard';
import { isSecret, type Changed, type Fields } from './fields';
import { dataOf, formHolds, payloadHolds, textHolds } from './handed-over';
import { closesDialog } from './navigation';
import { labelOf, selectorOf } from './selectors';

/** Where a page's own `submitToClaude` is told to post. */
const SUBMIT_URL = 'signoff:submit';
/** What a page proposes this soon after a submit is its own account of that form. */
const SAME_ACT_MS = 1000;

type Proposal = Omit<From<'proposal'>, 'type' | 'covers' | 'present'>;

function payloadIn(text: string): object | undefined {
  try {
    const parsed = JSON.parse(text) as { skill?: unknown; kind?: unknown } | null;
    return parsed?.skill !== undefined && parsed.kind !== undefined ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** Turns each way in which a page hands something over into a proposal for the app. */
export function catchProposals(fields: Fields): void {
  let lastForm: { name: string; at: number; held: Changed[] } | undefined;
  let pressed: Element | null = null;

  /** Returns the fields that it holds. */
  const propose = (proposal: Proposal, holds: (field: Changed) => boolean): Changed[] => {
    const all = fields.list().filter((each) => each.source === 'field' && !isSecret(each));
    const held = all.filter(holds);
    for (const field of held) field.kept = { text: field.text };
    send({
      type: 'proposal',
      ...proposal,
      covers: held.map(({ source, selector, serial, about, text, was }) => ({
        source,
        selector,
        serial,
        about,
        text,
        was,
      })),
      present: all.map(({ selector, serial }) => itemId('field', selector, serial)),
    });
    return held;
  };
  const proposeForm = (form: HTMLFormElement, submitter: HTMLElement | null = null): void => {
    const name = selectorOf(form);
    const text = JSON.stringify(dataOf(form, submitter), null, 2);
    const about = form.getAttribute('aria-label') ?? undefined;
    const held = propose({ source: 'form', name, button: '', about, text }, (field) =>
      formHolds(form, field),
    );
    lastForm = { name, at: Date.now(), held };
  };
  const proposePayload = (payload: unknown): void => {
    const text = JSON.stringify(payload ?? null, null, 2);
    const data: unknown = JSON.parse(text);
    const { kind } = (data ?? {}) as { kind?: unknown };
    const holds = (field: Changed): boolean => payloadHolds(data, field);
    const isOfForm =
      lastForm && Date.now() - lastForm.at < SAME_ACT_MS && lastForm.held.every(holds);
    const coversForm = isOfForm ? lastForm?.name : undefined;
    lastForm = undefined;
    // Another button is another answer, and the same one mends its last.
    const button = pressed?.isConnected ? selectorOf(pressed) : '';
    const name = typeof kind === 'string' ? kind : '';
    propose({ source: 'submit', name, button, text, coversForm }, holds);
  };

  capture('click', ({ target }) => (pressed = buttonAt(target)));
  capture(
    'submit',
    (event) => closesDialog(event) || proposeForm(event.target as HTMLFormElement, event.submitter),
  );
  provide(HTMLFormElement.prototype, 'submit', function (this: HTMLFormElement) {
    proposeForm(this);
  });

  provide(window, 'submitToClaude', (payload: unknown) =>
    Promise.resolve(proposePayload(payload)).then(() => 'server'),
  );
  provide(window, '__CLAUDE_SUBMIT_URL__', SUBMIT_URL);
  const fetchAnyway = fetch.bind(window);
  provide(window, 'fetch', (address: RequestInfo, options?: RequestInit) => {
    const body = typeof options?.body === 'string' ? options.body : '';
    if (address !== SUBMIT_URL && !payloadIn(body)) return fetchAnyway(address, options);
    proposePayload(JSON.parse(body));
    return Promise.resolve(
      new Response('{"ok":true}', { headers: { 'content-type': 'application/json' } }),
    );
  });

  provideClipboard((text) => {
    const payload = payloadIn(text);
    if (payload) proposePayload(payload);
    else if (text.trim()) {
      const place = {
        name: pressed ? selectorOf(pressed) : '',
        about: pressed ? labelOf(pressed) : undefined,
      };
      propose({ source: 'copy', ...place, button: '', text }, (field) => textHolds(text, field));
    }
    send({ type: 'copied', text });
  });
}
