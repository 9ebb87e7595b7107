import circle from '@vscode/codicons/src/icons/circle-large.svg';
import skip from '@vscode/codicons/src/icons/circle-slash.svg';
import type { VNode } from 'preact';
import type { CellState } from '../../src/core/checklist/coverage';
import type { Result } from '../../src/core/checklist/model';
import type { IconName } from '../ui/icon';
import { addIcon, Icon } from '../widgets/parts';

const STATE_ICONS: Record<Result | 'open', IconName> = {
  passed: 'pass',
  failed: 'error',
  skipped: addIcon('skipped', skip),
  open: addIcon('unchecked', circle),
};

export const STATE_WORDS: Record<CellState, string> = {
  passed: 'Passed',
  failed: 'Failed',
  skipped: 'Skipped',
  open: 'Open',
  uncovered: 'Not covered',
};

export function StateIcon({ state }: { state: Result | 'open' }): VNode {
  return (
    <span class={`state-icon is-${state}`}>
      <Icon name={STATE_ICONS[state]} />
      <span class="unseen">{STATE_WORDS[state]}: </span>
    </span>
  );
}

/** Plain text, in which only backticks mean something. */
export function Words({ text }: { text: string }): VNode {
  return <>{text.split(/`([^`\n]+)`/).map((part, at) => (at % 2 ? <code>{part}</code> : part))}</>;
}
