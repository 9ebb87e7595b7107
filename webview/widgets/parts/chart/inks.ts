import { toneOf } from '..';

const TONES = ['blue', 'yellow', 'green', 'purple', 'red', 'plain'];

/** A class for each series or slice. A tone that comes again is paler, so that the two can be told apart. */
export function inksOf(colours: (string | undefined)[]): string[] {
  const uses = new Map<string | undefined, number>();
  return colours.map((colour, index) => {
    const tone = colour ? toneOf(colour) : TONES[index % TONES.length];
    const repeats = uses.get(tone) ?? 0;
    uses.set(tone, repeats + 1);
    return `tone-${tone} shade-${repeats % 3}`;
  });
}
