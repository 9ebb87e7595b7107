const MOST_COMPARED_LENGTH = 4000;
const FIRST_CJK = 0x2e80;

/** Hashes of each three characters in a row, sorted. In Chinese, Japanese and Korean, two say as much. */
export function trigramsIn(text: string): Int32Array {
  const padded = ` ${text
    .slice(0, MOST_COMPARED_LENGTH)
    .toLowerCase()
    .replace(/[\s`*|]+/g, ' ')
    .trim()} `;
  const hashes = new Int32Array(padded.length - 2);
  for (let at = 0; at < hashes.length; at++) {
    const first = padded.charCodeAt(at);
    const third = first < FIRST_CJK ? padded.charCodeAt(at + 2) : 0;
    hashes[at] = (first << 20) ^ (padded.charCodeAt(at + 1) << 10) ^ third;
  }
  return hashes.sort();
}

/** The share of their trigrams that two texts have in common, from 0 to 1. */
export function dice(a: Int32Array, b: Int32Array): number {
  let shared = 0;
  for (let left = 0, right = 0; left < a.length && right < b.length;) {
    const difference = (a[left] ?? 0) - (b[right] ?? 0);
    if (difference === 0) shared++;
    if (difference <= 0) left++;
    if (difference >= 0) right++;
  }
  return (2 * shared) / (a.length + b.length || 1);
}
