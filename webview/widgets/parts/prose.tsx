import { h, type ComponentChild, type VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { parseMarkdown } from '../../../src/core/markdown/parse';
import type { Node } from '../../../src/core/markdown/tree';
import { Image } from '../../document/image';
import { Link } from '../../document/links';
import { load } from '../../lazy/load';
import { useLoaded } from '../../ui/hooks';

const MAX_HIGHLIGHTED_LENGTH = 50_000;

/** As the document's own, but with no source offsets: those would be of this text and not of the file. */
function render(node: Node): ComponentChild {
  if (node.type === 'text') return node.value;
  if (node.type === 'code')
    return (
      <CodeSample code={node.lines.map(({ value }) => value).join('\n')} language={node.language} />
    );
  const { tag, attributes } = node;
  const children = node.children.map(render);
  if (tag === 'img') return <Image attributes={attributes} />;
  if (tag === 'input') return 'checked' in attributes ? '☑ ' : '☐ ';
  if (tag === 'a' && attributes.href !== undefined)
    return (
      <Link href={attributes.href} title={attributes.title}>
        {children}
      </Link>
    );
  // A heading here is not one of the document's.
  if (/^h\d$/.test(tag))
    return (
      <p>
        <strong>{children}</strong>
      </p>
    );
  const element = h(tag === 'a' ? 'span' : tag, attributes, children);
  return tag === 'table' ? (
    <div class="table-frame" tabIndex={0}>
      {element}
    </div>
  ) : (
    element
  );
}

/** A field that holds Markdown. */
export function Prose({ text }: { text: string | undefined }): VNode | null {
  return useMemo(() => {
    if (!text?.trim()) return null;
    try {
      return <div class="prose">{parseMarkdown(text).blocks.map(render)}</div>;
    } catch {
      return <CodeSample code={text} />;
    }
  }, [text]);
}

/** What to show for each line of some code: plain at first, and highlighted once that has loaded. */
export function useHighlighted(text: string, language: string): ComponentChild[] {
  const { value } = useLoaded(async () => {
    const isWorthIt = language !== '' && text.length <= MAX_HIGHLIGHTED_LENGTH;
    return {
      text,
      lines: isWorthIt
        ? (await load('highlighter')).highlight(text, language.toLowerCase())
        : undefined,
    };
  }, [text, language]);
  const lines =
    (value?.text === text && value.lines) ||
    text.split('\n').map((line) => [{ text: line, scope: '' }]);
  return lines.map((tokens) =>
    tokens.some((token) => token.text) ? (
      tokens.map((token) => <span class={token.scope || undefined}>{token.text}</span>)
    ) : (
      <br />
    ),
  );
}

export function CodeSample({ code, language = '' }: { code: string; language?: string }): VNode {
  const lines = useHighlighted(code.replace(/\n$/, ''), language);
  return (
    <div class="code">
      <pre>
        {lines.map((line) => (
          <div class="line">{line}</div>
        ))}
      </pre>
    </div>
  );
}
