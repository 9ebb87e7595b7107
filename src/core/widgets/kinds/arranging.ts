import type { Widget } from '../widget';

/** The widgets that arrange, weigh or show things. */
export const ARRANGING: Widget[] = [];
