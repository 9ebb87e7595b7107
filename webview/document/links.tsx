import { signal } from '@preact/signals';
import type { ComponentChildren, HTMLAttributes, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { classifyLink } from '../../src/core/markdown/links';
import { walk } from '../../src/core/markdown/tree';
import type { Span } from '../../src/core/text/span';
import { call } from '../state/host';
import { attempt, showToast } from '../state/notices';
import { shownFile } from '../state/review';
import { model } from './model';
import { reveal } from './scrolling';

function followLink(href: string): void {
  const target = classifyLink(href);
  if (target.type !== 'fragment')
    return attempt(call('openLink', { file: shownFile.peek(), href }));
  let found: Span | undefined;
  walk(model.peek().blocks, (node) => {
    const anchor = node.type === 'element' ? node.attributes['data-anchor'] : undefined;
    if (anchor?.toLowerCase() === target.id.toLowerCase()) found ??= node;
  });
  if (found) attempt(reveal(found, 'top'));
  else showToast({ text: `This document has no section "${target.id}".` });
}

/** The address is never the element's own: only the host opens things, after checking them. */
function linkAttributes(href: string, title: string): HTMLAttributes<HTMLElement> {
  const follow = (event: Event): void => {
    event.stopPropagation();
    followLink(href);
  };
  return {
    class: 'link',
    role: 'link',
    tabIndex: 0,
    title,
    // A drag that selects some of a link's text ends in a click.
    onClick: (event) => getSelection()?.isCollapsed === false || follow(event),
    onKeyDown: (event) => event.key === 'Enter' && follow(event),
  };
}

interface LinkProps {
  href: string;
  title?: string;
  children: ComponentChildren;
}

export function Link({ href, title, children }: LinkProps): VNode {
  const isRefused = classifyLink(href).type === 'refused';
  if (isRefused) return <span title={`Not a link that Signoff opens: ${href}`}>{children}</span>;
  return <span {...linkAttributes(href, title ? `${title} (${href})` : href)}>{children}</span>;
}

const existing = signal(new Set<string>());
const asked = new Set<string>();
let waiting: string[] = [];

function askWhetherFile(file: string, reference: string): void {
  if (asked.has(`${file}\n${reference}`)) return;
  asked.add(`${file}\n${reference}`);
  if (waiting.push(reference) > 1) return;
  setTimeout(() => {
    const references = waiting;
    waiting = [];
    call('findFiles', { file, references }).then(
      (found) => {
        if (found.length > 0)
          existing.value = new Set([...existing.value, ...found.map((path) => `${file}\n${path}`)]);
      },
      // They stay plain code, which is what they would be without this.
      () => undefined,
    );
  });
}

/** Inline code that becomes a link if it names a workspace file. */
export function FileReference({
  path,
  children,
}: {
  path: string;
  children: ComponentChildren;
}): VNode {
  const file = shownFile.value;
  useEffect(() => askWhetherFile(file, path), [file, path]);
  const isFile = existing.value.has(`${file}\n${path}`);
  // The same element either way, so that a selection in it is not lost.
  return <code {...(isFile && linkAttributes(path, `Open ${path}`))}>{children}</code>;
}
