import type { Anchor, Author, PageElement, ThreadKind } from '../model';

/** One message. `id` tells it from the others of its thread, where it came from. */
export interface Said {
  id: string;
  author: Author;
  text: string;
  images: string[];
  /** When it read so. What is older than the last import changes nothing. */
  asOf?: number;
}

/** A thread as another copy of the review, or another program, has it. */
export interface Remark {
  /** Stays the same in a later link or file of the same source. */
  id: string;
  /** The thread here that it is known to be. `messages` are then only those that were added to it. */
  thread?: string;
  kind: ThreadKind;
  file?: string;
  anchor?: Anchor;
  side?: 'old';
  element?: PageElement;
  messages: Said[];
  state: 'open' | 'resolved' | 'deleted';
  /** When it got that state. */
  asOf?: number;
  /** It may be the person's own, come back under a name. */
  mayBeOwn?: boolean;
}
