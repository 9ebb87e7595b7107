import type { IconName } from './icon';

/** Puts the styles of a part that loads on demand into the page. Call it once, beside the import. */
export function addStyles(css: string): void {
  document.head.appendChild(document.createElement('style')).textContent = css;
}

export function addIcons(icons: Record<string, string>): void {
  const rules = Object.entries(icons).map(
    ([name, svg]) =>
      `.icon-${name}{mask-image:url("data:image/svg+xml,${encodeURIComponent(svg)}")}`,
  );
  addStyles(rules.join(''));
}

/** A codicon that only such a part needs, imported as text. The result is its name for `Icon`. */
export function addIcon(name: string, svg: string): IconName {
  addIcons({ [name]: svg });
  return name as IconName;
}
