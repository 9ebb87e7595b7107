/*
 * A schema's `pattern` is anyone's, and a backtracking engine can take years over one. So this follows
 * all the places that a pattern can reach at once, and leaves only single characters to `RegExp`.
 */

type Places = ReadonlySet<number>;

/** From the places where a part of a pattern may start, those where it may end. */
type Step = (starts: Places) => Places;

const MOST_LENGTH = 2000;
const MOST_STEPS = 200_000;

const TOKEN =
  /\\[pPu]\{[^}]*\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\c[a-zA-Z]|\\[^]|\[(?:\\[^]|[^\]\\])*\]|\((?:\?(?:[:=!]|<[=!]|<[^>]*>))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[^]/gu;
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})\??$/;
/** A look behind, a reference back to a group, or half of a surrogate pair. */
const BEYOND_REACH = /^(?:\(\?<[=!]|\\[1-9k]|\\u[dD][89a-fA-F])/;

const NEEDS_UNICODE = /\\[pPu]\{|[\u{10000}-\u{10ffff}]/u;

function boundsOf(token = ''): [least: number, most: number] | undefined {
  const [found, sign, least, comma, most] = QUANTIFIER.exec(token) ?? [];
  if (!found) return undefined;
  if (sign) return [sign === '+' ? 1 : 0, sign === '?' ? 1 : Infinity];
  return [Number(least), comma ? Number(most || Infinity) : Number(least)];
}

class Matcher {
  private stepsLeft = MOST_STEPS;
  private next = 0;

  constructor(
    private readonly tokens: string[],
    private readonly flags: string,
    private readonly text: string,
  ) {}

  /** `undefined` if that takes too many steps to tell. */
  matches(): boolean | undefined {
    const everywhere = new Set(
      [...this.text.matchAll(new RegExp('', `${this.flags}g`))].map(({ index }) => index),
    );
    const isFound = this.alternatives()(everywhere).size > 0;
    return this.stepsLeft > 0 ? isFound : undefined;
  }

  private counted(step: Step): Step {
    return (starts) => {
      this.stepsLeft -= starts.size + 1;
      return this.stepsLeft > 0 && starts.size > 0 ? step(starts) : new Set();
    };
  }

  private alternatives(): Step {
    const branches = [this.sequence()];
    while (this.tokens[this.next++] === '|') branches.push(this.sequence());
    return (starts) => new Set(branches.flatMap((branch) => [...branch(starts)]));
  }

  private sequence(): Step {
    const steps: Step[] = [];
    while (!['|', ')', undefined].includes(this.tokens[this.next])) {
      const step = this.counted(this.atom(this.tokens[this.next++] ?? ''));
      const bounds = boundsOf(this.tokens[this.next]);
      if (bounds) this.next++;
      steps.push(bounds ? repeated(step, ...bounds) : step);
    }
    return this.counted((starts) => steps.reduce((places, step) => step(places), starts));
  }

  private atom(token: string): Step {
    if (token.startsWith('(')) {
      const inner = this.alternatives();
      if (token !== '(?=' && token !== '(?!') return inner;
      const holdsAt = (place: number): boolean =>
        inner(new Set([place])).size > 0 === (token === '(?=');
      return (starts) => new Set([...starts].filter(holdsAt));
    }
    const single = new RegExp(token, `${this.flags}y`);
    const endsFrom = (place: number): number[] => {
      single.lastIndex = place;
      return single.test(this.text) ? [single.lastIndex] : [];
    };
    return (starts) => new Set([...starts].flatMap(endsFrom));
  }
}

function repeated(step: Step, least: number, most: number): Step {
  return (starts) => {
    let fresh = starts;
    for (let count = 0; count < least && fresh.size > 0; count++) fresh = step(fresh);
    const ends = new Set(fresh);
    for (let count = least; count < most && fresh.size > 0; count++) {
      fresh = new Set([...step(fresh)].filter((place) => !ends.has(place)));
      for (const place of fresh) ends.add(place);
    }
    return ends;
  };
}

/** Whether `text` has a match, in bounded time. `undefined` if the pattern is not valid, or that cannot be told. */
export function matchesPattern(pattern: string, text: string): boolean | undefined {
  if (pattern.length > MOST_LENGTH || text.length > MOST_STEPS) return undefined;
  const tokens = pattern.match(TOKEN) ?? [];
  if (tokens.some((token) => BEYOND_REACH.test(token))) return undefined;
  // Many patterns escape what needs no escaping, which only the older syntax allows.
  for (const flags of NEEDS_UNICODE.test(pattern) ? ['u'] : ['u', '']) {
    try {
      new RegExp(pattern, flags);
      return new Matcher(tokens, flags, text).matches();
    } catch {
      continue;
    }
  }
  return undefined;
}
