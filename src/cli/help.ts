import type { Command } from './command';

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

export function overview(commands: readonly Command[]): string {
  return `Usage: signoff <command> [options]

Has a person review an agent's work in VS Code, and returns what they said.

Commands:
${columns(commands.map(({ name, summary }) => [name, summary]))}

Exit codes: 0 done, or a verdict came; 1 failed; 2 wrong usage; 3 no verdict yet.
Run \`signoff <command> --help\` for a command's options.`;
}

export function optionName(option: string, value?: string): string {
  return `--${option}${value ? ` ${value}` : ''}`;
}

export function commandHelp({ name, usage, summary, details, options }: Command): string {
  const rows = Object.entries(options).map(([option, { value, help }]): [string, string] => [
    optionName(option, value),
    help,
  ]);
  return [
    `Usage: ${['signoff', name, usage].filter(Boolean).join(' ')} [options]`,
    summary,
    details,
    `Options:\n${columns([...rows, ['-h, --help', 'Show this help.']])}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
