import { idleRows, leakRows } from './all-day';
import { placingRows, scoreRows } from './anchors';
import { hookRows, verdictRows } from './callers';
import { changesRows } from './changes';
import { discoverRows, recallRows } from './discover';
import { frameRows, sliderRows } from './frames';
import { planGrowthRows } from './growth-plans';
import { widgetGrowthRows } from './growth-widgets';
import { libraryRows } from './library';
import { openingRows } from './opening';
import { inVsCode } from './rig';
import { activationRows, bundleRows } from './start-up';
import { sizeRows } from './stores';

export const GROUPS = {
  bundle: bundleRows,
  changes: changesRows,
  discover: discoverRows,
  recall: recallRows,
  placing: placingRows,
  score: scoreRows,
  sizes: sizeRows,
  plans: planGrowthRows,
  widgets: widgetGrowthRows,
  open: () => inVsCode(openingRows),
  frames: () => inVsCode(frameRows),
  slider: () => inVsCode(sliderRows),
  hook: () => inVsCode(hookRows),
  verdict: () => inVsCode(verdictRows),
  leaks: () => inVsCode(leakRows),
  idle: () => inVsCode(idleRows),
  activation: () => inVsCode(activationRows),
  library: () => inVsCode(libraryRows),
};
