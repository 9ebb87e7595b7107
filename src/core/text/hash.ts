/** A quick 32-bit hash (FNV), for where a rare collision does no great harm. */
export function quickHash(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  return hash;
}
