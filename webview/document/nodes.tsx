import { h, type VNode } from 'preact';
import { looksLikePath } from '../../src/core/markdown/links';
import { isWidget, plainText, type Element, type Node } from '../../src/core/markdown/tree';
import { Fold } from '../changes/fold';
import { lazyPart } from '../lazy/part';
import { Code, Diagram } from './code';
import { spanAttribute } from './dom';
import { Image } from './image';
import { FileReference, Link } from './links';

const Widget = lazyPart('the widget', async () => (await import('../widgets/frame')).WidgetFrame);

/** The tree holds only safe tags and attributes, and its text is only ever put in as text. */
export function renderNode(node: Node): VNode {
  if (node.type === 'text') {
    return h(
      'span',
      { [node.isEarlier ? 'data-earlier' : 'data-run']: spanAttribute(node) },
      node.value,
    );
  }
  if (isWidget(node)) {
    return (
      <div class="widget" data-block={spanAttribute(node)}>
        <Widget node={node} />
      </div>
    );
  }
  if (node.type === 'code') {
    return node.language.toLowerCase() === 'mermaid' ? (
      <Diagram block={node} />
    ) : (
      <Code block={node} />
    );
  }
  return renderElement(node);
}

function renderElement(node: Element): VNode {
  const { tag, attributes } = node;
  const children = node.children.map(renderNode);
  if ('data-fold' in attributes) return <Fold span={node} />;
  if (tag === 'img') return <Image attributes={attributes} />;
  if (tag === 'input') {
    const isDone = 'checked' in attributes;
    return (
      <span
        class={isDone ? 'checkbox checked' : 'checkbox'}
        role="img"
        aria-label={isDone ? 'Done:' : 'To do:'}
      />
    );
  }
  if (tag === 'a' && attributes.href !== undefined) {
    return (
      <Link href={attributes.href} title={attributes.title}>
        {children}
      </Link>
    );
  }
  if (tag === 'code' && looksLikePath(plainText(node.children))) {
    return <FileReference path={plainText(node.children)}>{children}</FileReference>;
  }
  const properties = {
    ...attributes,
    ...('open' in attributes && { open: true }),
    'data-block': node.pickable ? spanAttribute(node) : undefined,
  };
  const element = h(tag === 'a' ? 'span' : tag, properties, children) as VNode;
  return tag === 'table' ? (
    <div class="table-frame" tabIndex={0}>
      {element}
    </div>
  ) : (
    element
  );
}
