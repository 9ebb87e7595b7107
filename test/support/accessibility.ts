import axe from 'axe-core';

const THEMES = [
  ['Light Modern', 'vscode-light'],
  ['Dark High Contrast', 'vscode-high-contrast'],
  ['Dark Modern', 'vscode-dark'],
];

/** What axe finds in a panel as it is now. */
export async function violationsIn(panel) {
  await panel.root.evaluate(axe.source);
  const { violations } = await panel.root.evaluate(() =>
    globalThis.axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21aa'] }),
  );
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id} ${html} ${failureSummary}`),
  );
}

/** It leaves the default theme on. */
export async function violationsInEachTheme(window, panel) {
  const found = [];
  for (const [theme, kind] of THEMES) {
    await window.useTheme(theme);
    await panel.root.locator(`body.${kind}`).waitFor();
    found.push(...(await violationsIn(panel)).map((violation) => `${theme}: ${violation}`));
  }
  return found;
}
