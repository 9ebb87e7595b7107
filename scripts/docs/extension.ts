import manifest from '../../package.json';
import { code, table } from './markdown';

interface Setting {
  default: unknown;
  markdownDescription: string;
  scope?: string;
}

const { commands, configuration, keybindings, menus } = manifest.contributes;
const SCOPES: Record<string, string> = { machine: 'User or machine', application: 'User' };

/** Without those that only a button or a menu can run. */
export function commandTable(): string {
  const hidden = menus.commandPalette.filter(({ when }) => when === 'false');
  const offered = commands.filter(({ command }) => !hidden.some((it) => it.command === command));
  return table(
    ['Signoff: …', 'Id'],
    offered.map(({ title, command }) => [title, code(command)]),
  );
}

export function keyTable(): string {
  return table(
    ['Signoff: …', 'Key', 'On macOS', 'When'],
    keybindings.map(({ command, key, mac, when }) => [
      commands.find((known) => known.command === command)?.title ?? code(command),
      ...[key, mac, when].map(code),
    ]),
  );
}

export function settingTable(): string {
  return table(
    ['Setting', 'Default', 'Set for', 'Meaning'],
    Object.entries<Setting>(configuration.properties).map(([name, setting]) => [
      code(name),
      code(JSON.stringify(setting.default)),
      SCOPES[setting.scope ?? ''] ?? 'Any',
      // VS Code's notation for a link to another setting.
      setting.markdownDescription.replace(/`#([\w.]+)#`/g, '`$1`'),
    ]),
  );
}
