import type { Hit } from '../../core/sessions/model';
import type { Conversation } from './catalog';
import { giveWay } from './give-way';
import { linesFrom } from './lines';
import { entriesOf } from './transcript';

export type Match = Omit<Hit, 'session'> & { conversation: Conversation };

const MOST_MATCHES = 100;
const MOST_IN_ONE = 3;
const STEP_MS = 200;
const [BEFORE, AFTER] = [30, 120];

const patternOf = (text: string): RegExp =>
  new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'i');

/** Reads transcripts a line at a time, and only while it is asked to go on. */
export class Search {
  private readonly pattern: RegExp;
  /** A part of the query that JSON leaves as it is. Only lines that hold it are parsed. */
  private readonly sieve: RegExp;
  private readonly steps: AsyncGenerator<Match[], undefined>;
  private count = 0;
  private pauseAt = 0;

  constructor(query: string, conversations: AsyncIterable<Conversation>) {
    this.pattern = patternOf(query);
    const [longest = ''] = query.split(/["\\\t\r\n]/).sort((a, b) => b.length - a.length);
    this.sieve = patternOf(longest);
    this.steps = this.run(conversations);
  }

  async step(): Promise<{ matches: Match[]; progress: 'going' | 'done' | 'full' }> {
    this.pauseAt = performance.now() + STEP_MS;
    const { value: matches = [], done } = await this.steps.next();
    return { matches, progress: done ? (this.count < MOST_MATCHES ? 'done' : 'full') : 'going' };
  }

  private async *run(
    conversations: AsyncIterable<Conversation>,
  ): AsyncGenerator<Match[], undefined> {
    const found: Match[] = [];
    for await (const conversation of conversations) {
      const seen = new Set<string>();
      for (const line of linesFrom(conversation.file, 0)) {
        if (performance.now() > this.pauseAt) yield found.splice(0);
        await giveWay();
        const entries = this.sieve.test(line.text ?? '') ? entriesOf(conversation, line) : [];
        for (const { id, text } of entries) {
          const excerpt = seen.has(id) ? undefined : this.excerptOf(text);
          if (!excerpt) continue;
          seen.add(id);
          found.push({ conversation, position: line.start, entry: id, excerpt });
        }
        if (seen.size >= MOST_IN_ONE) break;
      }
      this.count += seen.size;
      if (this.count >= MOST_MATCHES) break;
    }
    yield found;
  }

  private excerptOf(text: string): Hit['excerpt'] | undefined {
    const match = this.pattern.exec(text);
    if (!match) return undefined;
    const [start, end] = [match.index, match.index + match[0].length];
    const before = (start > BEFORE ? '…' : '') + text.slice(Math.max(0, start - BEFORE), start);
    return [before, match[0], text.slice(end, end + AFTER)];
  }
}
