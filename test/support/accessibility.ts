import axe from 'axe-core';

const THEMES = [
  ['Light Modern', 'vscode-light'],
  ['Dark High Contrast', 'vscode-high-contrast'],
  ['Dark Modern', 'vscode-dark'],
];

/** What axe finds in a panel under each theme. It leaves the default theme on. */
export async function violationsInEachTheme(window, panel) {
  await panel.root.evaluate(axe.source);
  const found = [];
  for (const [theme, kind] of THEMES) {
    await window.useTheme(theme);
    await panel.root.locator(`body.${kind}`).waitFor();
    const { violations } = await panel.root.evaluate(() =>
      globalThis.axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21aa'] }),
    );
    for (const { id, nodes } of violations)
      found.push(
        ...nodes.map(({ html, failureSummary }) => `${theme}: ${id} ${html} ${failureSummary}`),
      );
  }
  return found;
}
