import type { Widget } from '../widget';

/** The widgets that are ticked off. */
export const CHECKING: Widget[] = [];
