import '../ui/ui.css';
import './inbox.css';
import circleFilled from '@vscode/codicons/src/icons/circle-filled.svg';
import commentDraft from '@vscode/codicons/src/icons/comment-draft.svg';
import file from '@vscode/codicons/src/icons/file.svg';
import pass from '@vscode/codicons/src/icons/pass.svg';
import question from '@vscode/codicons/src/icons/question.svg';
import requestChanges from '@vscode/codicons/src/icons/request-changes.svg';
import unlock from '@vscode/codicons/src/icons/unlock.svg';
import unverified from '@vscode/codicons/src/icons/unverified.svg';
import warning from '@vscode/codicons/src/icons/warning.svg';
import { render, type VNode } from 'preact';
import type { InboxIcon, InboxRow, ServerMessage } from '../../src/core/inbox';
import { capitalised } from '../../src/core/text/words';
import { findTransport } from '../transport';
import { addIcons } from '../ui/styles';

const ICONS: Record<InboxIcon['name'], string> = {
  'circle-filled': circleFilled,
  'comment-draft': commentDraft,
  file,
  pass,
  question,
  'request-changes': requestChanges,
  unlock,
  unverified,
  warning,
};

const COLOURS: Record<NonNullable<InboxIcon['colour']>, string> = {
  'charts.green': 'var(--green)',
  'charts.yellow': 'var(--yellow)',
  'list.warningForeground': 'var(--yellow)',
};

function Row({ id, title, state, folder, icon }: InboxRow): VNode {
  return (
    <li>
      <a href={`./?review=${id}`}>
        <span
          class={`icon icon-${icon.name}`}
          style={{ color: icon.colour && COLOURS[icon.colour] }}
          aria-hidden="true"
        />
        <span class="row-title">{title}</span>
        <span class="muted">{capitalised(folder ? `${state} · in ${folder}` : state)}</span>
      </a>
    </li>
  );
}

function Inbox({ groups }: Extract<ServerMessage, { type: 'inbox' }>): VNode {
  return (
    <main class="inbox">
      <h1 class="unseen">Reviews</h1>
      {groups.map(({ label, rows }) => (
        <section key={label}>
          <h2>{label}</h2>
          <ul>
            {rows.map((row) => (
              <Row key={row.id} {...row} />
            ))}
          </ul>
        </section>
      ))}
      {groups.length === 0 && (
        <p class="muted">
          There are no reviews yet. A connected agent’s plans and questions appear here by
          themselves, and <code>signoff review plan.md</code> opens one of yours.
        </p>
      )}
    </main>
  );
}

addIcons(ICONS);
findTransport().onMessage((received) => {
  const message = received as ServerMessage;
  if (message.type === 'inbox')
    render(<Inbox {...message} />, document.getElementById('app') ?? document.body);
});
