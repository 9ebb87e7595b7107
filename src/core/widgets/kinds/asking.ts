import type { Widget } from '../widget';
import { approvalList } from './approval-list';

/** The widgets that ask for decisions and words. */
export const ASKING: Widget[] = [approvalList];
