/** What a page or a preview may load: only what it holds itself. */
const OWN_CONTENT =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:; media-src data: blob:; worker-src blob:; base-uri 'none'; form-action 'none'";

/**
 * The policy of a document that shows the app, whose scripts come from `scripts`. Sandboxed frames
 * inherit it, so it must allow what they need: `eval` is there for them alone.
 */
export function appPolicy(scripts: string): string {
  return `${OWN_CONTENT}; script-src ${scripts} 'unsafe-eval'`;
}

/** A frame's second policy. It has no nonce, which would let in a script from any address. */
export const FRAME_POLICY = appPolicy("'unsafe-inline'");
