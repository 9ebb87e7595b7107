import { itemId } from '../../../src/core/pages/item-id';
import type { From } from '../messages';
import { capture, provide, send } from './channel';
import { provideClipboard } from './clipboard';
import { isFreeText, type Field } from './field-values';
import type { Changed, Fields } from './fields';
import { closesDialog } from './navigation';
import { labelOf, selectorOf } from './selectors';

/** Where a page's own `submitToClaude` is told to post. */
const SUBMIT_URL = 'signoff:submit';
/** What a page proposes this soon after a submit is its own account of that form. */
const SAME_ACT_MS = 1000;

type Proposal = Omit<From<'proposal'>, 'type' | 'covers'>;

function dataOf(form: HTMLFormElement, submitter: HTMLElement | null): unknown {
  const values = new Map<string, unknown[]>();
  const add = (name: string, value: unknown): void =>
    void values.set(name, [...(values.get(name) ?? []), value]);
  const secrets = [...form.querySelectorAll<HTMLInputElement>('[type=password]')].map(
    ({ name }) => name,
  );
  for (const [name, value] of new FormData(form, submitter))
    add(
      name,
      secrets.includes(name)
        ? '(a password, left out)'
        : value instanceof File
          ? value.name
          : value,
    );
  const fields = [...form.querySelectorAll<HTMLInputElement>('input, textarea, select')];
  // A browser leaves out a field that has no name, but the person has answered it all the same.
  for (const field of fields.filter(
    ({ name, type }) => !name && !/^(submit|button|reset|image|password)$/.test(type),
  ))
    add(
      field.id || labelOf(field) || selectorOf(field),
      /^(checkbox|radio)$/.test(field.type) ? field.checked : field.value,
    );
  const isList = (name: string): boolean => {
    const named = fields.filter((field) => field.name === name);
    return (
      named.some(({ multiple }) => multiple) ||
      named.filter(({ type }) => type === 'checkbox').length > 1
    );
  };
  return Object.fromEntries(
    [...values].map(([name, all]) => [name, all.length > 1 || isList(name) ? all : all[0]]),
  );
}

function holds(whole: string, value: string): boolean {
  const words = value.trim();
  return (
    words !== '' && [words, JSON.stringify(words).slice(1, -1)].some((each) => whole.includes(each))
  );
}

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
  let lastForm = { id: '', at: 0 };
  let pressed: Element | null | undefined;

  const propose = (
    proposal: Proposal,
    isCovered: (field: Changed) => boolean,
    more: string[] = [],
  ): void => {
    const covered = fields.list().filter((each) => each.source === 'field' && isCovered(each));
    send({
      type: 'proposal',
      ...proposal,
      covers: [
        ...covered.map(({ selector, serial }) => itemId('field', selector, serial)),
        ...more,
      ],
    });
  };
  const proposeForm = (form: HTMLFormElement, submitter: HTMLElement | null = null): void => {
    // With `novalidate` the page is about to refuse it.
    if (form.matches(':invalid')) return;
    const [name, { serial }] = [selectorOf(form), fields];
    lastForm = { id: itemId('form', name, serial), at: Date.now() };
    const text = JSON.stringify(dataOf(form, submitter), null, 2);
    propose(
      { source: 'form', name, serial, about: form.getAttribute('aria-label') ?? undefined, text },
      ({ element }) => (element as HTMLInputElement).form === form,
    );
  };
  const proposePayload = (payload: unknown): void => {
    const { kind } = (payload ?? {}) as { kind?: unknown };
    const text = JSON.stringify(payload ?? null, null, 2);
    // Another button is another answer, and the same one mends its last.
    const serial = `${fields.serial} ${pressed?.isConnected ? selectorOf(pressed) : ''}`;
    const isCovered = ({ element, text: own }: Changed): boolean =>
      !isFreeText(element as Field) || holds(text, own);
    propose(
      { source: 'submit', name: typeof kind === 'string' ? kind : '', serial, text },
      isCovered,
      Date.now() - lastForm.at < SAME_ACT_MS ? [lastForm.id] : [],
    );
  };

  capture(
    'click',
    ({ target }) =>
      (pressed =
        target instanceof Element
          ? target.closest('button, a, input, [role=button], [onclick]')
          : null),
  );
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
      const button = {
        name: pressed ? selectorOf(pressed) : '',
        about: pressed ? labelOf(pressed) : undefined,
      };
      propose({ source: 'copy', ...button, serial: fields.serial, text }, (field) =>
        holds(text, field.text),
      );
    }
    send({ type: 'copied', text });
  });
}
