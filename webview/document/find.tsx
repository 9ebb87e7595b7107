import { computed, signal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { VisibleText } from '../../src/core/markdown/find';
import { partitionPoint } from '../../src/core/text/span';
import { attempt } from '../state/notices';
import { ToolButton } from '../ui/button';
import { all, BLOCK, dependOnDocument, firstInView, spanOf } from './dom';
import { paint } from './marks';
import { model } from './model';
import { focusDocument, select } from './picking';
import { reveal } from './scrolling';

const MOST_MATCHES = 1000;

/** Goes up each time that find is asked for, and is 0 while it is closed. */
const openings = signal(0);
const query = signal('');
const index = signal(0);
const searchable = computed(() => new VisibleText(model.value.blocks));
const matches = computed(() =>
  query.value ? searchable.value.find(query.value, MOST_MATCHES) : [],
);
const current = computed(() => matches.value[Math.min(index.value, matches.value.length - 1)]);

export function openFind(): void {
  const selected = getSelection()?.toString() ?? '';
  if (selected && !selected.includes('\n')) search(selected);
  openings.value++;
}

function goTo(next: number): void {
  index.value = (next + matches.value.length) % (matches.value.length || 1);
  if (current.value) attempt(reveal(current.value));
}

/** Starts from what is in sight, as an editor starts from its cursor. */
function search(text: string): void {
  const blocks = all(BLOCK);
  const block = blocks[firstInView(blocks)];
  query.value = text;
  goTo(block ? partitionPoint(matches.value, ({ start }) => start >= spanOf(block).start) : 0);
}

/** Leaves the match selected, so that the next key can comment on it. */
function close(): void {
  openings.value = 0;
  focusDocument();
  if (current.value) select(current.value);
}

export function Find(): VNode | null {
  return openings.value > 0 ? <FindBox /> : null;
}

function FindBox(): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, [openings.value]);
  useSignalEffect(() => {
    dependOnDocument();
    paint('match', matches.value);
    paint('current-match', current.value ? [current.value] : []);
    return () => {
      paint('match', []);
      paint('current-match', []);
    };
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'Escape') close();
    else if (event.key === 'Enter' && event.target === input.current)
      goTo(index.value + (event.shiftKey ? -1 : 1));
    else return;
    event.stopPropagation();
  };
  const { length } = matches.value;
  const total = length >= MOST_MATCHES ? `${length}+` : length;
  return (
    <div class="find" role="search" onKeyDown={onKeyDown}>
      <input
        ref={input}
        type="text"
        aria-label="Find"
        placeholder="Find"
        value={query.value}
        onInput={({ currentTarget }) => search(currentTarget.value)}
      />
      <span class="find-count" role="status">
        {length > 0 ? `${Math.min(index.value + 1, length)} of ${total}` : 'No results'}
      </span>
      <ToolButton
        icon="arrowUp"
        label="Previous match"
        shortcut="Shift+Enter"
        onClick={() => goTo(index.value - 1)}
      />
      <ToolButton
        icon="arrowDown"
        label="Next match"
        shortcut="Enter"
        onClick={() => goTo(index.value + 1)}
      />
      <ToolButton icon="close" label="Close find" shortcut="Escape" onClick={close} />
    </div>
  );
}
