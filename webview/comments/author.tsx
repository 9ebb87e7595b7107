import { computed } from '@preact/signals';
import type { VNode } from 'preact';
import { authorLabel } from '../../src/core/labels';
import type { Author } from '../../src/core/model';
import { review } from '../state/review';

const INKS = ['--purple', '--green', '--vscode-charts-orange', '--blue', '--red', '--yellow'];

/** In the order in which they first wrote, so that each keeps a colour and few share one. */
const colleagues = computed(() => {
  const messages = review.value.threads.flatMap((thread) => thread.messages);
  const written = messages.filter(({ author }) => author.role === 'colleague');
  return [...new Set(written.sort((a, b) => a.at - b.at).map(({ author }) => author.name))];
});

function inkOf({ role, name }: Author): string | undefined {
  if (role !== 'colleague') return undefined;
  return `var(${INKS[colleagues.value.indexOf(name) % INKS.length]})`;
}

/** A tool's name is a badge, and a colleague's has their colour. */
export function AuthorName({ author }: { author: Author }): VNode {
  return (
    <span class={`author-name by-${author.role}`} style={{ '--ink': inkOf(author) }}>
      {authorLabel(author)}
    </span>
  );
}
