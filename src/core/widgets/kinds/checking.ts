import type { Widget } from '../widget';
import { checklist } from './checklist';

/** The widgets that are ticked off. */
export const CHECKING: Widget[] = [checklist];
