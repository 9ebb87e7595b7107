import { signal } from '@preact/signals';
import { describeError } from '../../src/core/errors';
import type { Entry, Piece } from '../../src/core/sessions/model';
import type { AgentOutput } from '../../src/core/sessions/protocol';
import { call, poll, type Polling } from './host';
import type { Place } from './kept';

const REFRESH_MS = 750;
/** Past this, a conversation that is followed at its end lets go of its beginning. */
const MOST_FOLLOWED = 1000;

function joined(...runs: Entry[][]): Entry[] {
  return [...new Map(runs.flat().map((entry) => [entry.id, entry])).values()];
}

/** The part of one conversation that the page holds, kept up with its transcript. */
export class Reading {
  readonly status = signal<Omit<AgentOutput<'read'>, 'piece'> | undefined>(undefined);
  /** While it `isLast`, what the agent adds is added to it. */
  readonly piece = signal<Piece | undefined>(undefined);
  readonly error = signal<string | undefined>(undefined);
  /** Whether the person has the end in sight. */
  isAtEnd: boolean;
  private polling?: Polling;
  private wanted?: 'later' | 'end';

  constructor(readonly place: Place) {
    this.isAtEnd = !place.found;
  }

  /** Returns what stops it. */
  follow(): () => void {
    this.polling = poll({
      ask: () => call('read', { key: this.place.key, ...this.nextPlace() }),
      take: (answer) => this.take(answer),
      fail: (message) => (this.error.value = message),
    });
    return this.polling.stop;
  }

  show(part: 'later' | 'end'): void {
    this.wanted = part;
    this.isAtEnd = part === 'end';
    this.polling?.wake();
  }

  async showEarlier(): Promise<void> {
    const before = this.piece.peek()?.start;
    try {
      const { piece: earlier } = await call('read', { key: this.place.key, before });
      const held = this.piece.peek();
      if (earlier.isFresh) this.show('end');
      else if (held && held.start === before)
        this.piece.value = {
          ...held,
          start: earlier.start,
          entries: joined(earlier.entries, held.entries),
        };
    } catch (error) {
      this.error.value = describeError(error);
    }
  }

  private get isReadingOn(): boolean {
    return this.piece.peek()?.isLast !== false || this.wanted !== undefined;
  }

  private nextPlace(): { from?: number; before?: number } {
    const held = this.piece.peek();
    if (!held) return { from: this.place.found?.position };
    const isTooMuch = held.isLast && this.isAtEnd && held.entries.length > MOST_FOLLOWED;
    if (isTooMuch || (this.wanted === 'end' && !held.isLast)) return {};
    // Nothing lies before the start, so that asks for the state alone.
    return this.isReadingOn ? { from: held.end } : { before: 0 };
  }

  private take({ piece, ...status }: AgentOutput<'read'>): number {
    const held = this.piece.peek();
    if (!held || piece.isFresh) this.piece.value = piece;
    else if (this.isReadingOn && (piece.end > held.end || piece.isLast !== held.isLast)) {
      const isLast = piece.isLast || (held.isLast && this.isAtEnd);
      const entries = joined(held.entries, piece.entries);
      this.piece.value = { start: held.start, end: piece.end, isLast, entries };
    }
    // A match is read with what led up to it.
    if (!held && this.place.found && piece.start > 0) void this.showEarlier();
    this.wanted = undefined;
    this.status.value = status;
    this.error.value = undefined;
    return this.isReadingOn && !piece.isLast ? 0 : REFRESH_MS;
  }
}
