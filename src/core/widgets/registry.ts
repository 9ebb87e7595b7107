import { rig } from '../rigs/widget';
import { ARRANGING } from './kinds/arranging';
import { ASKING } from './kinds/asking';
import { CHECKING } from './kinds/checking';
import type { Widget } from './widget';

export const WIDGETS: readonly Widget[] = [...ASKING, ...ARRANGING, ...CHECKING, rig].sort(
  (a, b) => (a.name < b.name ? -1 : 1),
);

export function widgetNamed(name: string): Widget | undefined {
  return WIDGETS.find((widget) => widget.name === name);
}
