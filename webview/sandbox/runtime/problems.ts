import { send } from './channel';

const MOST_TEXT = 600;

/** `scriptLine` is where a rig's script begins, whose lines are counted from there. */
export function reportProblems(scriptLine?: number): void {
  const told = new Set<string>();
  const tell = (text: string): void => {
    if (!told.has(text)) send({ type: 'problem', text: text.slice(0, MOST_TEXT) });
    told.add(text);
  };
  addEventListener('error', ({ message, filename, lineno }) => {
    const line = lineno - (scriptLine ?? 1) + 1;
    const place =
      filename.startsWith('about:') && line > 0
        ? ` (line ${line}${scriptLine ? ' of its script' : ''})`
        : '';
    tell(`${message.replace(/^Uncaught /, '')}${place}`);
  });
  addEventListener('unhandledrejection', ({ reason }) => tell(String(reason)));
  addEventListener('securitypolicyviolation', ({ blockedURI, effectiveDirective }) => {
    if (blockedURI === 'inline' || effectiveDirective === 'form-action') return;
    // A relative address is resolved against the app's own, which means nothing to the agent.
    const isRelative =
      !blockedURI.includes('://') ||
      blockedURI.startsWith(document.baseURI.split('/', 3).join('/'));
    const what = isRelative ? 'A file with a relative address' : blockedURI;
    tell(`${what} was not loaded. Everything must be in the HTML itself.`);
  });
}
