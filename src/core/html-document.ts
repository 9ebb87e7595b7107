import { escapeHtml } from './export/html';

export interface HtmlDocument {
  title?: string;
  /** The content security policy, unless a header carries it. */
  policy?: string;
  className?: string;
  /** Elements for the head. */
  head: string;
  bodyClass?: string;
  body: string;
}

const classOf = (name?: string): string => (name ? ` class="${name}"` : '');

/** The shell of every page of Signoff's own. With a phone's keyboard up, the page shrinks to stay in sight. */
export function htmlDocument(parts: HtmlDocument): string {
  const { title = 'Signoff', policy, className, head, bodyClass, body } = parts;
  return `<!DOCTYPE html>
<html lang="en"${classOf(className)}>
<head>
<meta charset="utf-8">
${policy ? `<meta http-equiv="Content-Security-Policy" content="${policy}">` : ''}
<meta name="viewport" content="width=device-width, initial-scale=1, interactive-widget=resizes-content">
<title>${escapeHtml(title)}</title>
${head}
</head>
<body${classOf(bodyClass)}>
${body}
</body>
</html>
`;
}
