import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { LONGEST_QUERY, SHORTEST_QUERY } from '../../src/core/sessions/model';
import type { AgentOutput } from '../../src/core/sessions/protocol';
import { ToolButton } from '../ui/button';
import type { Loaded } from '../ui/hooks';
import { call, poll } from './host';
import { FOLDER } from './icons';
import { isLocal, query } from './kept';
import { Problem } from './problem';
import { Results } from './results';
import { moveAmongRows, Row } from './rows';

const PAGE = 50;
const REFRESH_MS = 1500;

type Listing = AgentOutput<'list'>;

export function SessionList({ isShown }: { isShown: boolean }): VNode {
  const [count, setCount] = useState(PAGE);
  const [{ value: listing, error }, setLoaded] = useState<Loaded<Listing>>({});
  const words = query.value.trim();
  const isSearching = words.length >= SHORTEST_QUERY;
  useEffect(() => {
    if (!isShown || isSearching) return undefined;
    return poll({
      ask: () => call('list', { count, isLocal: isLocal.value }),
      take: (value) => (setLoaded({ value }), REFRESH_MS),
      fail: (message) => setLoaded(({ value }) => ({ value, error: message })),
    }).stop;
  }, [isShown, isSearching, count, isLocal.value]);

  return (
    <nav class="sessions" aria-label="Sessions" hidden={!isShown} onKeyDown={moveAmongRows}>
      <div class="finder">
        <input
          type="search"
          aria-label="Search all sessions"
          placeholder="Search all sessions"
          maxLength={LONGEST_QUERY}
          value={query.value}
          onInput={({ currentTarget }) => (query.value = currentTarget.value)}
        />
        {listing?.hasFolders !== false && (
          <ToolButton
            icon={FOLDER}
            label="Only this workspace"
            pressed={isLocal.value}
            onClick={() => (isLocal.value = !isLocal.value)}
          />
        )}
      </div>
      {isSearching ? (
        <Results key={`${String(isLocal.value)} ${words}`} words={words} />
      ) : (
        <div class="scroller">
          <Problem text={error} />
          <ul class="rows">
            {listing?.sessions.map((session) => (
              <Row key={session.key} session={session} />
            ))}
          </ul>
          {listing?.hasMore && (
            <button type="button" class="link more" onClick={() => setCount(count + PAGE)}>
              Show older sessions
            </button>
          )}
          {!listing?.sessions.length && !error && <Empty listing={listing} />}
        </div>
      )}
    </nav>
  );
}

function Empty({ listing }: { listing: Listing | undefined }): VNode {
  if (!listing) return <p class="empty">Looking for sessions…</p>;
  if (listing.connected.length === 0)
    return (
      <p class="empty">
        No agent with sessions is connected. Run <b>Signoff: Connect an agent</b> in VS Code, or{' '}
        <code>signoff install all</code>.
      </p>
    );
  const agents = new Intl.ListFormat('en', { type: 'disjunction' }).format(listing.connected);
  return (
    <p class="empty">
      No sessions {isLocal.value && listing.hasFolders ? 'in this workspace' : 'yet'}. Start{' '}
      {agents} in a terminal, and it appears here.
    </p>
  );
}
