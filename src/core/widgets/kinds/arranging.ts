import type { Widget } from '../widget';
import { chartBlock } from './chart-block';
import { conceptExplainer } from './concept-explainer';
import { dashboard } from './dashboard';
import { dataTable } from './data-table';
import { decisionMatrix } from './decision-matrix';
import { kanbanBoard } from './kanban-board';
import { priorityMatrix } from './priority-matrix';
import { rankOrder } from './rank-order';
import { slideDeck } from './slide-deck';
import { statusReport } from './status-report';

/** The widgets that arrange, weigh or show things. */
export const ARRANGING: Widget[] = [
  rankOrder,
  kanbanBoard,
  priorityMatrix,
  dataTable,
  decisionMatrix,
  chartBlock,
  dashboard,
  statusReport,
  slideDeck,
  conceptExplainer,
];
