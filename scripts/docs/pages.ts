import fs from 'node:fs';
import * as prettier from 'prettier';
import { WIDGETS } from '../../src/core/widgets/registry';
import * as commandLine from './command-line';
import * as extension from './extension';
import { code, table, withSection } from './markdown';

function widgetTable(): string {
  return table(
    ['Widget', 'Is for'],
    WIDGETS.map(({ name, use }) => [code(name), use]),
  );
}

const SECTIONS: Record<string, Record<string, () => string>> = {
  'docs/reference.md': {
    settings: extension.settingTable,
    keys: extension.keyTable,
    commands: extension.commandTable,
  },
  'docs/cli.md': { commands: commandLine.commandTable, options: commandLine.optionTable },
  'docs/widgets.md': { widgets: widgetTable },
};

/** Each page that has parts made from the source, as it should be now. */
export async function generatedPages(): Promise<Map<string, string>> {
  const pages = new Map<string, string>();
  for (const [filepath, sections] of Object.entries(SECTIONS)) {
    let page = fs.readFileSync(filepath, 'utf8');
    for (const [name, write] of Object.entries(sections)) page = withSection(page, name, write());
    const options = await prettier.resolveConfig(filepath);
    pages.set(filepath, await prettier.format(page, { ...options, filepath }));
  }
  return pages;
}
