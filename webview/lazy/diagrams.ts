import mermaid from 'mermaid';
import { withQuotedLabels } from './diagram-labels';

export interface Drawing {
  /** An SVG as a data URL. As an image it can neither run script nor load anything. */
  url: string;
  width: number;
}

let count = 0;

export async function draw(source: string): Promise<Drawing> {
  const style = getComputedStyle(document.body);
  const colour = (...names: string[]): string | undefined =>
    names.map((name) => style.getPropertyValue(`--vscode-${name}`).trim()).find(Boolean);
  const [background, text] = [colour('editor-background'), colour('editor-foreground')];
  const surface = colour('editorWidget-background');
  const line = colour('descriptionForeground');
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: 'strict',
    suppressErrorRendering: true,
    htmlLabels: false,
    theme: 'base',
    fontFamily: style.fontFamily,
    themeVariables: {
      darkMode: !/vscode-(high-contrast-)?light/.test(document.body.className),
      fontSize: '14px',
      background,
      primaryColor: surface,
      secondaryColor: surface,
      tertiaryColor: background,
      edgeLabelBackground: background,
      noteBkgColor: surface,
      noteTextColor: text,
      noteBorderColor: line,
      primaryTextColor: text,
      textColor: text,
      primaryBorderColor: colour('focusBorder'),
      clusterBorder: line,
      lineColor: line,
    },
  });
  const isValid = await mermaid.parse(source, { suppressErrors: true });
  const { svg } = await mermaid.render(
    `diagram-${++count}`,
    isValid ? source : withQuotedLabels(source),
  );
  // Mermaid writes HTML, and an image must be well-formed XML.
  const root = new DOMParser().parseFromString(svg, 'text/html').querySelector('svg');
  if (!root) throw new Error('Mermaid drew nothing.');
  const markup = new XMLSerializer().serializeToString(root);
  return {
    url: `data:image/svg+xml,${encodeURIComponent(markup)}`,
    width: root.viewBox.baseVal.width,
  };
}
