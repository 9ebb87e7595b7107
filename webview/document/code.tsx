import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CodeBlock, TextRun } from '../../src/core/markdown/tree';
import type { Token } from '../lazy/highlighter';
import { load } from '../lazy/load';
import { ToolButton } from '../ui/button';
import { useIsNear, useLoaded } from '../ui/hooks';
import { documentChanged, spanAttribute } from './dom';
import { model } from './model';

/** Longer code would hold up the page while it is highlighted. */
const MAX_HIGHLIGHTED_LENGTH = 150_000;

/** Changes with VS Code's theme. */
export const theme = signal('');

/** Diagrams are images, which must be drawn again in a new theme's colours. */
export function watchTheme(): void {
  new MutationObserver(
    () => (theme.value = document.body.dataset.vscodeThemeId ?? document.body.className),
  ).observe(document.body, { attributeFilter: ['class', 'data-vscode-theme-id'] });
}

const textOf = (lines: TextRun[]): string => lines.map(({ value }) => value).join('\n');

let wholeSource: { text: string; tokens?: Token[][] } | undefined;

/** A chunk of a source file takes its tokens from the whole, as a comment can run across chunks. */
async function tokensOf(block: CodeBlock, firstLine?: number): Promise<Token[][] | undefined> {
  const { text } = model.peek().lines;
  const { highlight } = await load('highlighter');
  const language = block.language.toLowerCase();
  if (firstLine === undefined || text.length > MAX_HIGHLIGHTED_LENGTH) {
    const code = textOf(block.lines);
    return code.length > MAX_HIGHLIGHTED_LENGTH ? undefined : highlight(code, language);
  }
  if (wholeSource?.text !== text) wholeSource = { text, tokens: highlight(text, language) };
  return wholeSource.tokens?.slice(firstLine - 1, firstLine - 1 + block.lines.length);
}

/** Highlighting replaces the text nodes, which would move the end of a selection that is in one. */
async function unselected(code: HTMLElement | null): Promise<void> {
  const isHeld = (): boolean => {
    const { anchorNode = null, focusNode = null, isCollapsed } = getSelection() ?? {};
    const isInside = code?.contains(anchorNode) === true || code?.contains(focusNode) === true;
    return isInside && (!isCollapsed || document.body.matches(':active'));
  };
  while (isHeld())
    await new Promise((resolve) =>
      document.addEventListener('selectionchange', resolve, { once: true }),
    );
}

function lineContent(line: TextRun, tokens: Token[] | undefined): VNode[] {
  // Tokens of the text before a live update must not be shown for the text after it.
  const fits = tokens?.map(({ text }) => text).join('') === line.value;
  let start = line.start;
  return (tokens && fits ? tokens : line.value ? [{ text: line.value, scope: '' }] : []).map(
    ({ text, scope }) => (
      <span
        class={scope || undefined}
        data-run={spanAttribute({ start, end: (start += text.length) })}
      >
        {text}
      </span>
    ),
  );
}

/** With `firstLine`, the lines are numbered from it. */
export function CodeLines({ block, firstLine }: { block: CodeBlock; firstLine?: number }): VNode {
  const element = useRef<HTMLPreElement>(null);
  const isNear = useIsNear(element);
  const { value: tokens } = useLoaded(
    () =>
      isNear && block.language
        ? tokensOf(block, firstLine).then(
            async (found) => (await unselected(element.current), found),
          )
        : undefined,
    [isNear, block.language, textOf(block.lines)],
  );
  useLayoutEffect(() => tokens && documentChanged(), [tokens]);
  return (
    <pre ref={element} class={firstLine === undefined ? undefined : 'numbered'}>
      {block.lines.map((line, index) => (
        <div
          class="line"
          data-block={spanAttribute(line)}
          data-line={firstLine && firstLine + index}
        >
          {line.value ? lineContent(line, tokens?.[index]) : <br />}
        </div>
      ))}
    </pre>
  );
}

/** Boxes, trees and aligned columns, which wrapped lines would tear apart. */
const TEXT_ART = /[\u2500-\u257f▲▼]|\+--|--\+|\S {3,}\S/;

export function Code({ block }: { block: CodeBlock }): VNode {
  const label = block.label ?? block.language;
  const isArt =
    /^(te?xt|plain(text)?|ascii)?$/i.test(block.language) && TEXT_ART.test(textOf(block.lines));
  return (
    <div
      class={label ? 'code labelled' : 'code'}
      data-block={spanAttribute(block)}
      data-label={label}
    >
      {isArt ? (
        <div class="art" tabIndex={0}>
          <CodeLines block={block} />
        </div>
      ) : (
        <CodeLines block={block} />
      )}
    </div>
  );
}

export function Diagram({ block }: { block: CodeBlock }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const isNear = useIsNear(element);
  const source = textOf(block.lines);
  const { value: drawing, error } = useLoaded(
    () => (isNear ? load('diagrams').then(({ draw }) => draw(source)) : undefined),
    [isNear, source, theme.value],
  );
  const [wantsSource, setWantsSource] = useState(false);
  const showsDrawing = drawing && !wantsSource;
  useLayoutEffect(() => drawing && documentChanged(), [showsDrawing]);
  return (
    <div ref={element} class="code diagram" data-block={spanAttribute(block)}>
      {drawing && (
        <ToolButton
          icon="code"
          label="Show the diagram's source"
          pressed={wantsSource}
          onClick={() => setWantsSource(!wantsSource)}
        />
      )}
      {showsDrawing && (
        <div class="drawing" tabIndex={0}>
          <img
            src={drawing.url}
            alt={`Diagram: ${source}`}
            style={{ '--natural-width': `${drawing.width}px` }}
          />
        </div>
      )}
      <div hidden={showsDrawing}>
        <CodeLines block={block} />
      </div>
      {error && <p class="diagram-error">This diagram cannot be drawn. {error.split(/:?\n/)[0]}</p>}
    </div>
  );
}
