import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isPagePath } from '../../src/core/pages/paths';
import { review, shownFile } from '../state/review';
import { isOnPage } from '../state/tabs';
import { addStyles } from '../ui/styles';
import { Page } from './page';
import css from './page.part.css';

addStyles(css);

/** A page that has been shown stays loaded behind the other tabs, with whatever was done in it. */
export function Pages(): VNode {
  const [seen] = useState(() => new Set<string>());
  const shown = isOnPage.value ? shownFile.value : undefined;
  if (shown) seen.add(shown);
  return (
    <>
      {review.value.documents
        .filter(({ file }) => isPagePath(file) && seen.has(file))
        .map((document) => (
          <Page key={document.file} document={document} isShown={document.file === shown} />
        ))}
    </>
  );
}
