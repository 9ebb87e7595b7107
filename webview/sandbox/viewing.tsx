import colorMode from '@vscode/codicons/src/icons/color-mode.svg';
import desktop from '@vscode/codicons/src/icons/vm.svg';
import mobile from '@vscode/codicons/src/icons/device-mobile.svg';
import inspect from '@vscode/codicons/src/icons/inspect.svg';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { theme as appTheme } from '../document/code';
import { ToolButton } from '../ui/button';
import { addIcon } from '../ui/styles';
import type { Theme } from './messages';

export const PICK_ICON = addIcon('inspect', inspect);
const THEME_ICON = addIcon('color-mode', colorMode);
const DEVICES = [
  { label: 'Phone width', icon: addIcon('device-mobile', mobile), width: 390 },
  { label: 'Desktop width', icon: addIcon('device-desktop', desktop), width: 1280 },
];

function ownTheme(): Theme {
  const { vscodeThemeKind: kind } = document.body.dataset;
  const isLight =
    kind === undefined
      ? matchMedia('(prefers-color-scheme: light)').matches
      : kind.includes('light');
  return isLight ? 'light' : 'dark';
}

/** How a frame is looked at, and the buttons that change that. None of it is feedback. */
export function useViewing(): { theme: Theme; width?: number; buttons: VNode } {
  const [chosen, setTheme] = useState<Theme | undefined>(undefined);
  const own = useMemo(ownTheme, [appTheme.value]);
  const theme = chosen ?? own;
  const [width, setWidth] = useState<number | undefined>(undefined);
  const other = theme === 'dark' ? 'light' : 'dark';
  const buttons = (
    <>
      {DEVICES.map((device) => (
        <ToolButton
          key={device.label}
          icon={device.icon}
          label={device.label}
          pressed={width === device.width}
          onClick={() => setWidth(width === device.width ? undefined : device.width)}
        />
      ))}
      <ToolButton icon={THEME_ICON} label={`Show it in ${other}`} onClick={() => setTheme(other)} />
    </>
  );
  return { theme, width, buttons };
}
