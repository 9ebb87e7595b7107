import type { From } from '../messages';
import { capture, provide, send } from './channel';
import { provideClipboard } from './clipboard';
import { isFreeText, type ChangedFields } from './fields';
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
  for (const [name, value] of new FormData(form, submitter))
    add(name, value instanceof File ? value.name : value);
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

function payloadIn(text: string): object | undefined {
  try {
    const parsed = JSON.parse(text) as { skill?: unknown; kind?: unknown } | null;
    return parsed?.skill !== undefined && parsed.kind !== undefined ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** Turns each way in which a page hands something over into a proposal for the app. */
export function catchProposals(changed: ChangedFields): void {
  let lastForm = { selector: '', at: 0 };
  let pressed: Element | null | undefined;

  const propose = (proposal: Proposal, form?: HTMLFormElement): void => {
    const holds = (text: string): boolean =>
      [text, JSON.stringify(text).slice(1, -1)].some((each) => proposal.text.includes(each));
    const covers = [...changed]
      .filter(([, field]) =>
        form ? field.form === form : !isFreeText(field) || holds(field.value.trim()),
      )
      .map(([selector]) => selector);
    if (!form && Date.now() - lastForm.at < SAME_ACT_MS) covers.push(lastForm.selector);
    send({ type: 'proposal', ...proposal, covers });
  };
  const proposeForm = (form: HTMLFormElement, submitter: HTMLElement | null = null): void => {
    lastForm = { selector: selectorOf(form), at: Date.now() };
    const text = JSON.stringify(dataOf(form, submitter), null, 2);
    propose(
      {
        source: 'form',
        name: lastForm.selector,
        about: form.getAttribute('aria-label') ?? undefined,
        text,
      },
      form,
    );
  };
  const proposePayload = (payload: unknown): void => {
    const { kind } = (payload ?? {}) as { kind?: unknown };
    propose({
      source: 'submit',
      name: typeof kind === 'string' ? kind : '',
      text: JSON.stringify(payload ?? null, null, 2),
    });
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
    else if (text.trim())
      propose({
        source: 'copy',
        name: pressed ? selectorOf(pressed) : '',
        about: pressed ? labelOf(pressed) : undefined,
        text,
      });
    send({ type: 'copied', text });
  });
}
