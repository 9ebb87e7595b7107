import '../ui/ui.css';
import './agents.css';
import './conversation.css';
import '../ui/toolkit';
import { signal } from '@preact/signals';
import { render, type VNode } from 'preact';
import { Conversation } from './conversation';
import { openingError } from './host';
import { opened } from './kept';
import { SessionList } from './list';
import { Problem } from './problem';

const wide = matchMedia('(min-width: 800px)');
const isWide = signal(wide.matches);
wide.addEventListener('change', ({ matches }) => (isWide.value = matches));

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

render(<Agents />, document.getElementById('app') ?? document.body);
