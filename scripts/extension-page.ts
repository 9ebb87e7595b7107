const RELATIVE = String.raw`\((?![a-z]+:)([^)#]*)[^)]*\)`;

/**
 * The README for the extension's page in VS Code, which can follow no relative link and show no
 * relative image. The project has no public address to rewrite them to.
 */
export function extensionPage(readme: string): string {
  return readme
    .replace(
      /^## Documentation\n\n(\|.*\n)+/m,
      "## Documentation\n\nThe manual is in the `docs` folder of Signoff's source.\n",
    )
    .replace(new RegExp(String.raw`!\[[^\]]*\]${RELATIVE}\n*`, 'g'), '')
    .replace(
      new RegExp(String.raw`\[([^\]]*)\]${RELATIVE}`, 'g'),
      (_, words: string, to: string) => (to.startsWith('docs/') ? `${words} (\`${to}\`)` : words),
    );
}
