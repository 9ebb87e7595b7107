import { FRAME_POLICY } from '../../src/core/pages/policy';
import type { Setup } from './messages';
import runtime from './runtime/main.ts?as-text';

/** A comment, an element whose content is not markup, or any other tag. None of them looks back. */
const MARKUP =
  /<!--[^]*?(?:-->|$)|<(script|style|textarea|title)(?=[\s/>])[^]*?(?:<\/\1|$)|<[a-z][^>"']*(?:(?:"[^"]*(?:"|$)|'[^']*(?:'|$))[^>"']*)*/gi;

const literal = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');

/**
 * A frame inherits the app's policy, under which a script runs only with the nonce. Putting that
 * on the agent's scripts only makes them work: the sandbox and the frame's own policy contain them.
 * All that is added stands on the first line, so errors name the lines of the agent's file.
 */
export function frameSource(html: string, given: Omit<Setup, 'nonce'>): string {
  const nonce = document.querySelector<HTMLElement>('script[nonce]')?.nonce ?? '';
  const stamped = html.replace(MARKUP, (markup, tag?: string) =>
    tag?.toLowerCase() === 'script'
      ? `<script nonce="${nonce}"${markup.slice('<script'.length)}`
      : markup,
  );
  const start = `Function('setup',${literal(runtime)})(JSON.parse(${literal(JSON.stringify({ ...given, nonce }))}))`;
  return `<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="${FRAME_POLICY}"><script nonce="${nonce}">${start}</script>${stamped}`;
}
