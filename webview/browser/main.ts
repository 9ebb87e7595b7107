import './browser.css';
import type { PageMessage } from '../../src/core/calls';
import type { ServerMessage } from '../../src/core/inbox';
import { classifyLink } from '../../src/core/markdown/links';
import type { Snapshot } from '../../src/core/protocol';
import { NOT_CONNECTED, type Transport } from '../transport';
import { copy } from '../ui/clipboard';
import { Bar } from './bar';
import { Connection } from './connection';
import { KeptState } from './kept-state';

/* This runs before the app in a page that Signoff serves, and links it to its host. */

/** A browser has six connections to a server for all its tabs, so one that is out of sight lets go. */
const REST_AFTER_MS = 2000;
/** A hidden inbox still looks, as its title tells of a review that has come. */
const LOOK_IN_MS = 21_000;

const query = new URLSearchParams(location.search);
// The cookie has it now, and the address may be bookmarked or passed on.
query.delete('token');
const search = query.size > 0 ? `?${query.toString()}` : '';
history.replaceState(history.state, '', location.pathname + search);

const root = document.getElementById('bar') ?? document.body;
const [page, review] = [root.dataset.page, query.get('review')];
const kept = new KeptState(review ?? page ?? '');
const bar = new Bar(root);
let receive: (message: unknown) => void = () => undefined;
let onReconnect: (() => void) | undefined;
let isFirstAttempt = true;
let [title, waiting] = [page === 'agents' ? 'Agents' : 'Reviews', 0];

function hear(message: ServerMessage | Snapshot): void {
  if (message.type === 'copy') void copy(message.text);
  if (message.type === 'snapshot') title = message.view.title;
  if (message.type === 'waiting') {
    waiting = message.reviews.filter((id) => id !== review).length;
    bar.showWaiting(waiting);
  }
  document.title = `${waiting > 0 ? `(${waiting}) ` : ''}${title} · Signoff`;
  receive(message);
}

const connection = new Connection(search, {
  onMessage: (message) => hear(message as ServerMessage | Snapshot),
  onState(state): void {
    bar.showState(state);
    if (state.name === 'connected' && !isFirstAttempt) onReconnect?.();
    isFirstAttempt = false;
  },
  onLost({ id, call }): void {
    // The page has its own copy of drafts and answers, and sends those again when the server is back.
    const next =
      call === 'changeAnswer'
        ? 'What you filled in is kept, and saved'
        : 'What you wrote is kept. Try again';
    const message = `${NOT_CONNECTED} ${next} when it is back.`;
    receive(
      call === 'keepDraft' ? { type: 'result', id, output: false } : { type: 'error', id, message },
    );
  },
});

function openLink({ file = '', href = '' }): void {
  const target = classifyLink(href);
  const linked = new URLSearchParams({ review: review ?? '', from: file, href });
  open(
    target.type === 'web' ? target.url : `api/file?${linked.toString()}`,
    '_blank',
    'noreferrer',
  );
}

/** What only this browser can do, within the tap that asked for it. */
const OWN_CALLS = new Map<string, (input: Record<string, string | undefined>) => unknown>([
  ['copy', ({ text = '' }) => copy(text)],
  ['openLink', openLink],
  ['openReview', ({ id = '' }) => location.assign(`./?review=${encodeURIComponent(id)}`)],
]);

const transport: Transport = {
  send(message: PageMessage): void {
    const own = OWN_CALLS.get(message.call);
    if (!own) return connection.send(message);
    void Promise.resolve(own(message.input as Record<string, string>)).then(() =>
      receive({ type: 'result', id: message.id }),
    );
  },
  onMessage(listener): void {
    receive = listener;
    connection.open();
  },
  onReconnect: (run) => void (onReconnect = run),
  load: () => kept.load(),
  keep: (state) => void kept.keep(state),
};
Object.assign(globalThis, { signoffTransport: transport });

let timers: number[] = [];
function followVisibility(): void {
  timers.forEach(clearInterval);
  if (!document.hidden) return connection.open();
  timers = [setInterval(() => connection.rest(), REST_AFTER_MS)];
  if (page === 'inbox') timers.push(setInterval(() => connection.open(), LOOK_IN_MS));
}
document.addEventListener('visibilitychange', followVisibility);
if (document.hidden) followVisibility();
addEventListener('online', () => connection.open());
// The browser may keep this page for its Back button, with its stream open.
addEventListener('pagehide', () => connection.rest());
