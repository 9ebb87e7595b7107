import { computed } from '@preact/signals';
import type { VNode } from 'preact';
import { authorLabel } from '../../src/core/labels';
import type { Author } from '../../src/core/model';
import { INKS } from '../document/marks';
import { review } from '../state/review';

/** In the order in which they first wrote, so that each keeps a colour and few share one. */
const colleagues = computed(() => {
  const messages = review.value.threads.flatMap((thread) => thread.messages);
  const written = messages.filter(({ author }) => author.role === 'colleague');
  return [...new Set(written.sort((a, b) => a.at - b.at).map(({ author }) => author.name))];
});

/** The name of a colleague's highlight, and of the CSS variable that has its colour. */
export function inkOf(author: Author | undefined): (typeof INKS)[number] | undefined {
  if (author?.role !== 'colleague') return undefined;
  return INKS[colleagues.value.indexOf(author.name) % INKS.length];
}

/** A tool's name is a badge, and a colleague's has their colour. */
export function AuthorName({ author }: { author: Author }): VNode {
  const ink = inkOf(author);
  return (
    <span class={`author-name by-${author.role}`} style={{ '--ink': ink && `var(--${ink})` }}>
      {authorLabel(author)}
    </span>
  );
}
