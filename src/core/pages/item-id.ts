/** How something came into a page's answer. */
export const SOURCES = ['form', 'submit', 'copy', 'field', 'edit', 'kept'] as const;
export type Source = (typeof SOURCES)[number];

/** `serial` tells apart the things that were done one after another in the same place. */
export const itemId = (source: Source, name: string, serial = ''): string =>
  `${source} ${name}\n${serial}`;
