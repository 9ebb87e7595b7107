import { commonRuns } from '../diff';
import { Passage, type Token } from './passage';
import { Phrases } from './phrases';
import { SameRows } from './same-rows';
import { SimilarRows } from './similar-rows';

/** A token and what it became. `to` is absent if it is gone. */
export interface Link {
  from: Token;
  to?: Token;
}

export interface RowLinks {
  links: Link[];
  /** The row that this one became, if it is one row still. */
  partner?: number;
  isRewrapped?: boolean;
}

/** Says of each token of one revision which token of a later one it is. */
export class Alignment {
  readonly before: Passage;
  readonly after: Passage;
  readonly same: SameRows;
  private readonly similar: SimilarRows;
  private phrases?: Phrases;
  private readonly rows = new Map<number, RowLinks>();

  constructor(before: string, after: string) {
    this.before = new Passage(before);
    this.after = new Passage(after);
    this.same = new SameRows(this.before.rows, this.after.rows);
    this.similar = new SimilarRows(this, this.same);
  }

  linksOf(row: number): RowLinks {
    const links = this.rows.get(row) ?? this.link(row);
    this.rows.set(row, links);
    return links;
  }

  private link(row: number): RowLinks {
    const tokens = this.before.tokensOf(row);
    const twin = this.same.twins.before[row] ?? -1;
    if (twin !== -1) {
      const twins = this.after.tokensOf(twin);
      return { links: tokens.map((from, index) => ({ from, to: twins[index] })), partner: twin };
    }
    const { links: inPhrases, claimed } = (this.phrases ??= new Phrases(this, this.same));
    const links = tokens.map((from): Link => ({ from, to: inPhrases.get(from)?.to }));
    const isRewrapped = tokens.some((token) => inPhrases.get(token)?.isRewrapped);
    const partner = links.every(({ to }) => to) ? undefined : this.similar.partnerOf(row);
    if (partner === undefined) return { links, isRewrapped };

    const own = new Set(links.map(({ to }) => to));
    const others = this.after.tokensOf(partner);
    const available = others.filter((token) => own.has(token) || !claimed.has(token));
    // A row that mostly came from somewhere else only looks like this one.
    if (2 * available.length < others.length) return { links, isRewrapped };
    linkInOrder(tokens, available).forEach(({ from, to }, index) => {
      if (!links[index]?.to && !own.has(to)) links[index] = { from, to };
    });
    return { links, partner: isRewrapped ? undefined : partner, isRewrapped };
  }
}

/** Links the tokens that two lists share, keeping their order. */
export function linkInOrder(before: Token[], after: Token[]): Link[] {
  const textsOf = (tokens: Token[]): string[] => tokens.map(({ text }) => text.toLowerCase());
  const links = before.map((from): Link => ({ from }));
  for (const run of commonRuns(textsOf(before), textsOf(after))) {
    for (let step = 0; step < run.length; step++) {
      (links[run.before + step] as Link).to = after[run.after + step];
    }
  }
  return links;
}
