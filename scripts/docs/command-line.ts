import { allCommands } from '../../src/cli/command-list';
import { optionName } from '../../src/cli/help';
import { code, table } from './markdown';

const COMMANDS = await allCommands();

/** Where the manual says more. */
const PAGES: Record<string, string> = {
  review: 'reviewing.md',
  checklist: 'checklists.md',
  page: 'pages.md#for-the-agent',
  critique: 'critique.md',
  discover: 'drafting.md#find-files',
  plan: 'drafting.md#for-scripts',
  lint: 'widgets.md#bad-blocks',
  schema: 'widgets.md',
  export: 'export.md',
  import: 'sharing.md',
  serve: 'browser.md',
  share: 'sharing.md',
  'paste-service': 'sharing.md',
  pr: 'pull-requests.md',
  mcp: 'mcp.md',
  install: 'agents.md',
};

export function commandTable(): string {
  return table(
    ['Command', 'Does'],
    COMMANDS.map(({ name, usage, summary }) => {
      const [call, page] = [code(`${name} ${usage}`.trim()), PAGES[name]];
      return [page ? `[${call}](${page})` : call, summary];
    }),
  );
}

/** An option that several commands have alike is listed once. */
export function optionTable(): string {
  const rows = new Map<string, { names: string[]; option: string; help: string }>();
  for (const { name, options } of COMMANDS) {
    for (const [key, { value, help }] of Object.entries(options)) {
      const option = optionName(key, value);
      const names = [...(rows.get(option + help)?.names ?? []), name];
      rows.set(option + help, { names, option, help });
    }
  }
  const all = [...rows.values()];
  const shared = all.filter(({ names }) => names.length > 1);
  return table(
    ['Of', 'Option', 'Does'],
    [...shared, ...all.filter((row) => !shared.includes(row))].map(({ names, option, help }) => [
      names.length > COMMANDS.length / 2 ? 'Most' : names.map(code).join(', '),
      code(option),
      help,
    ]),
  );
}
