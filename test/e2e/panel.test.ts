import { describe } from 'vitest';
import './panel/shared';

// These need no settings or programs of their own, and starting VS Code for each would add a minute and a half.
// First, while nothing has been reviewed.
describe('the palette', () => import('./panel/palette'));
describe('reading', () => import('./panel/reading'));
describe('commenting', () => import('./panel/commenting'));
describe('rounds', () => import('./panel/rounds'));
describe('rigs and pages', () => import('./panel/rigs-and-pages'));
describe('the editor', () => import('./panel/editor'));
describe('faults', () => import('./panel/faults'));
describe('the Changes tab', () => import('./panel/changes-tab'));
describe('sharing', () => import('./panel/sharing'));
describe('pull requests', () => import('./panel/pull-requests'));
describe('checklists', () => import('./panel/checklist'));
describe('the browser', () => import('./panel/browser'));
// Last, as it leaves the Problems view open.
describe('widgets', () => import('./panel/widgets'));
