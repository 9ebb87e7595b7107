import '../ui/ui.css';
import './agents.css';
import './conversation.css';
import '../ui/toolkit';
import { effect, signal } from '@preact/signals';
import { render, type VNode } from 'preact';
import { hasEditors } from '../transport';
import { Conversation } from './conversation';
import { openingError } from './host';
import { opened } from './kept';
import { SessionList } from './list';
import { Problem } from './problem';

const wide = matchMedia('(min-width: 800px)');
const isWide = signal(wide.matches);
wide.addEventListener('change', ({ matches }) => (isWide.value = matches));

/** In a browser, Back leads from a conversation to the list. */
function followHistory(): void {
  const isInConversation = (): boolean => history.state === 'conversation';
  if (!isInConversation()) opened.value = undefined;
  addEventListener('popstate', () => isInConversation() || (opened.value = undefined));
  effect(() => {
    if (opened.value && !isInConversation()) history.pushState('conversation', '');
    else if (!opened.value && isInConversation()) history.back();
  });
}

function Agents(): VNode {
  const place = opened.value;
  return (
    <div class={isWide.value ? 'agents wide' : 'agents'}>
      <Problem text={openingError.value} />
      <div class="panes">
        <SessionList isShown={isWide.value || !place} />
        {place && <Conversation key={`${place.key} ${place.found?.entry}`} place={place} />}
        {!place && isWide.value && <p class="empty">Choose a session to read its conversation.</p>}
      </div>
    </div>
  );
}

if (!hasEditors()) followHistory();
render(<Agents />, document.getElementById('app') ?? document.body);
