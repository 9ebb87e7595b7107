import type { VNode } from 'preact';
import { withVisibleControls } from '../../src/core/requests/labels';
import type { PermissionRequest } from '../../src/core/requests/model';

/** Whole and wrapped, so that nothing in it is out of sight. */
export function Verbatim({ text, isDiff }: { text: string; isDiff?: boolean }): VNode {
  const lines = withVisibleControls(isDiff ? text.replace(/\r$/gm, '') : text).split('\n');
  const toneOf = (line: string): string =>
    (isDiff && { '+': 'is-added', '-': 'is-removed', '@': 'muted' }[line.charAt(0)]) || '';
  return (
    <div class="code">
      <pre>
        {lines.map((line) => (
          <div class={`line ${toneOf(line)}`}>{line || <br />}</div>
        ))}
      </pre>
    </div>
  );
}

export function ToolCall({ request }: { request: PermissionRequest }): VNode {
  const { description, command, file, diff, input } = request;
  const rest = JSON.stringify(input ?? {}, null, 2);
  // What comes before the first hunk only names the file again.
  const hunks =
    file && diff?.match(/^--- /gm)?.length === 1
      ? diff.slice(Math.max(0, diff.search(/^@@/m)))
      : diff;
  return (
    <div class="tool-call">
      {description && <p class="request-prompt">{withVisibleControls(description)}</p>}
      {file && <p class="request-prompt mono">{withVisibleControls(file)}</p>}
      {command !== undefined && <Verbatim text={command} />}
      {hunks && <Verbatim text={hunks.trimEnd()} isDiff />}
      {rest !== '{}' && <Verbatim text={rest} />}
    </div>
  );
}
