import { fenced } from '../../packet';
import { oneLine } from '../../text/words';
import { escaped } from '../words';

/* Pieces of the plain forms of the widgets that only show things. */

export const plainHeading = (title: string): string => `#### ${escaped(title)}`;

export function plainLink(title: string, address: string): string {
  return `[${escaped(title)}](<${oneLine(address).replace(/[<>\\]/g, encodeURIComponent)}>)`;
}

export function plainCode(code: string, language = ''): string {
  return fenced(code.replace(/\n$/, ''), /^[\w+#.-]+$/.test(language) ? language : '');
}
